"""Numbers, times and names, from text or from Python."""

import math
import re
import unicodedata
from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, WithJsonSchema

_DECIMAL = r"[+-]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
NUMBER_PATTERN = rf"^\s*({_DECIMAL})\s*(?:/\s*({_DECIMAL})\s*)?$"


def parse_number(value: Any) -> float:
    """A finite number from 1.4e12, 045 (which is 45) or 1/3."""
    if isinstance(value, str):
        match = re.match(NUMBER_PATTERN, value.replace("−", "-"))
        if not match or (match[2] and not float(match[2])):
            hint = "; write a decimal point, and [a, b] for a list" if "," in value else ""
            raise ValueError(f"must be a number, not {value!r}{hint}")
        number = float(match[1]) / float(match[2] or 1)
    elif value is None:
        raise ValueError("is empty; give a number")
    elif isinstance(value, bool | complex) or not hasattr(value, "__float__"):
        raise ValueError(f"must be one number, not {value!r}")
    else:
        number = float(value)
    if not math.isfinite(number):
        raise ValueError(f"must be finite, not {value!r}")
    return number + 0.0


class Bounded:
    """Marks a field as a number from `low` to `high`. One pair gives the check and the schema."""

    def __init__(self, low: float, high: float, why: str = "") -> None:
        self.low, self.high, self.why = low, high, why

    def __call__(self, value: Any) -> float:
        number = parse_number(value)
        if not self.low <= number <= self.high:
            fault = "is negative" if number < 0 <= self.low else "is out of range"
            why = f" ({self.why})" if self.why else ""
            raise ValueError(
                f"{number:g} {fault}; it must be from {self.low:g} to {self.high:g}{why}"
            )
        return number

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return BeforeValidator(self).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        # Other YAML readers take 1.4e12 for text, so the schema must admit that too.
        return {
            "type": ["number", "string"],
            "minimum": self.low,
            "maximum": self.high,
            "pattern": NUMBER_PATTERN,
        }


def parse_time(value: Any) -> datetime:
    """A time in UTC. One without a zone is taken to be UTC."""
    if not isinstance(value, datetime):
        try:
            text = re.sub(r"^(\d{4})/(\d\d)/", r"\1-\2-", str(value).strip())
            value = datetime.fromisoformat(re.sub(r"\s*(UTC?|z)$", "Z", text))
        except ValueError:
            raise ValueError(
                f"must be a time with the year first, like 2020-04-01T12:00Z, not {value!r}"
            ) from None
    return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def time_text(time: datetime) -> str:
    return time.isoformat().replace("+00:00", "Z")


def parse_name(value: Any) -> str:
    """Any one line of text."""
    if value is None or isinstance(value, list | dict):
        raise ValueError("must be a line of text")
    name = unicodedata.normalize("NFC", str(value)).strip()
    if not name or any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise ValueError(f"must be a line of text, not {name!r}")
    return name


Time = Annotated[datetime, BeforeValidator(parse_time), WithJsonSchema({"type": "string"})]
Name = Annotated[str, BeforeValidator(parse_name)]
