"""An axis of the sweep: numbers and ranges, which can be counted before they are expanded."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, GetPydanticSchema, model_validator

from vlfwf.study.checked import Checked, suggestion
from vlfwf.study.values import Bounded

_Number = Annotated[float, Bounded(0, 1e12)]


class Range(Checked):
    """Values from `start` to `stop`, both included."""

    start: _Number = Field(description="The first value.")
    stop: _Number = Field(
        description="The last value, included even if `step` does not land on it."
    )
    step: Annotated[float, Bounded(1e-12, 1e12)] | None = Field(
        None, description="The distance between values. Give this or `count`."
    )
    count: Annotated[int, Bounded(2, 1e15)] | None = Field(None, description="How many values.")
    spacing: Literal["linear", "log"] = Field(
        "linear", description="`linear` or `log`, with `count`."
    )

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if (self.step is None) == (self.count is None):
            raise ValueError("a range needs either step or count")
        if self.start > self.stop:
            raise ValueError(f"the axis is empty: start {self.start:g} is above stop {self.stop:g}")
        if self.spacing == "log" and (self.step or self.start <= 0):
            raise ValueError("spacing: log needs a count, and a start above 0")
        return self

    def size(self) -> int:
        if self.step is None:
            return self.count or 0
        return math.ceil((self.stop - self.start) / self.step - 1e-9) + 1

    def values(self) -> list[float]:
        steps = range(self.size() - 1)
        if self.spacing == "log":
            inner = [self.start * (self.stop / self.start) ** (i / len(steps)) for i in steps]
        else:
            step = self.step or (self.stop - self.start) / len(steps)
            inner = [self.start + i * step for i in steps]
        # Rounded, so that 0.1 + 0.2 is the same case as 0.3.
        return [*(float(f"{value:.13g}") for value in inner), self.stop]


def _as_list(value: Any) -> list[Any]:
    items = list(value) if isinstance(value, list | tuple) else [value]
    if not items or value is None:
        raise ValueError("is empty; give at least one value")
    return items


def _one_or_many(schema: Any, handler: Any) -> dict[str, Any]:
    many = handler(schema) | {"minItems": 1}
    return {"anyOf": [many["items"], many]}


ONE_OR_MANY = GetPydanticSchema(get_pydantic_json_schema=_one_or_many)

Axis = tuple[float | Range, ...]


class Each:
    """Marks an axis whose every value must lie within these bounds."""

    def __init__(self, bounds: Bounded) -> None:
        self.bounds = bounds

    def _check(self, item: Any) -> float | Range:
        if not isinstance(item, dict):
            return self.bounds(item)
        span = Range(**item)
        self.bounds(span.start)
        self.bounds(span.stop)
        return span

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        check = BeforeValidator(lambda axis: [self._check(item) for item in _as_list(axis)])
        return check.__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        either = _one_or_many(schema, handler)
        either["anyOf"][0]["anyOf"][0] = self.bounds.__get_pydantic_json_schema__(schema, handler)
        return either


def axis_size(axis: Sequence[float | Range]) -> int:
    """At most how many values the axis has."""
    return sum(item.size() if isinstance(item, Range) else 1 for item in axis)


def axis_values(axis: Sequence[float | Range]) -> list[float]:
    """The distinct values, in order."""
    return sorted(
        {v for item in axis for v in (item.values() if isinstance(item, Range) else [item])}
    )


def some_of(known: Iterable[str]) -> Callable[[Any], tuple[str, ...]]:
    """A check for one word or a list of them, which it puts in the order of `known`."""
    words = tuple(known)

    def check(value: Any) -> tuple[str, ...]:
        chosen = [str(item).strip().lower() for item in _as_list(value)]
        for word in chosen:
            if word not in words:
                raise ValueError(f"{word!r} is unknown; {suggestion(word, words)}")
        return tuple(word for word in words if word in chosen)

    return check
