"""How a record declares what it holds, with units. Files are written from these declarations."""

import dataclasses
from typing import Any, NamedTuple

# As UDUNITS writes it.
DECIBEL = "0.1 lg(re 1)"
# One number, or an array of them.
Values = Any


class Dimension(NamedTuple):
    """What the items of an array lie along. A bulky array is kept only in cases.nc."""

    name: str
    quantity: "Quantity"
    labels: tuple[Any, ...]
    is_bulky: bool = False


class Quantity(NamedTuple):
    """`units` is empty for text. A column reaches the study's results, and `Result`."""

    units: str
    long_name: str
    is_column: bool = False
    along: Dimension | None = None

    @property
    def attrs(self) -> dict[str, str]:
        return {"units": self.units or "1", "long_name": self.long_name}


def stored(units: str, long_name: str, **options: Any) -> Any:
    """A field that is kept for later stages. `options` are those of `dataclasses.field`."""
    return dataclasses.field(metadata={"quantity": Quantity(units, long_name)}, **options)


def column(units: str, long_name: str, along: Dimension | None = None, **options: Any) -> Any:
    """A field that users see. If its default is None, a study that never sets it lacks it."""
    quantity = Quantity(units, long_name, True, along)
    return dataclasses.field(metadata={"quantity": quantity}, **options)


def declared(kind: type) -> dict[str, Quantity]:
    """The quantities among a record's own fields."""
    return {f.name: f.metadata["quantity"] for f in dataclasses.fields(kind) if f.metadata}
