"""The base of every input record: frozen, strict about keys, and plain in its complaints."""

import difflib
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from vlfwf.errors import InputError

_MOST_PROBLEMS = 12
Problem = tuple[tuple[str, ...], str]


class KeyProblems(InputError):
    """One or more keys that are wrong, each with its path and its cause."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        lines = [f"{'.'.join(path)}: {cause}" if path else cause for path, cause in self.problems]
        more = len(lines) - _MOST_PROBLEMS
        return "\n".join(lines[:_MOST_PROBLEMS] + [f"and {more} more"] * (more > 0))


class Checked(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise KeyProblems(list(_problems(error, type(self).model_fields))) from None


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one is likely a slip for."""
    lowered = {each.lower(): each for each in known}
    near = [each for each in lowered if each.startswith(word.lower() + "_")]
    near = near or difflib.get_close_matches(word.lower(), lowered, n=1)
    return lowered[near[0]] if near else None


def suggestion(word: str, known: Collection[str]) -> str:
    """The nearest known word, or all of them, as the end of a message."""
    near = nearest(word, known)
    return f"did you mean {near}?" if near else f"choose from {', '.join(known)}"


def _problems(error: ValidationError, keys: Collection[str]) -> Iterator[Problem]:
    # An unknown key comes first: it is the likely cause of a missing one.
    for item in sorted(error.errors(), key=lambda item: item["type"] != "extra_forbidden"):
        path = tuple(p for p in item["loc"] if isinstance(p, str) and p != "[key]")
        cause = item.get("ctx", {}).get("error")
        if isinstance(cause, KeyProblems):
            yield from ((path + inner, text) for inner, text in cause.problems)
        elif item["type"] == "extra_forbidden":
            yield path, f"unknown key; {suggestion(path[-1], keys)}"
        elif item["type"] == "missing":
            yield path, "is required"
        elif item["type"] in ("model_type", "dict_type"):
            yield path, f"must hold keys and values, not {item['input']!r}"
        else:
            yield path, str(cause or item["msg"].replace("Input should", "must"))
