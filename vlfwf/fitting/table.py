"""The table of a study's fits, as it is stored."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from vlfwf.fitting.quantities import FIT_COLUMNS
from vlfwf.storage.netcdf import Contents, Variable

_COLUMNS = {
    "sweep": ("", "name of the sweep's file"),
    **FIT_COLUMNS,
    "notice": ("", "what was assumed in reading the file"),
}
_IN_BLOCKS = {"source": ("", "hash of the file, the probe and the code that the fit came from")}


def fits_contents(rows: Sequence[Mapping[str, Any]]) -> Contents:
    """A variable along `sweep` for each column. A quantity without a unit is text."""
    variables = {}
    for name, (units, long_name) in (
        _COLUMNS | (_IN_BLOCKS if "source" in rows[0] else {})
    ).items():
        values = Variable.of(("sweep",), [row.get(name, math.nan if units else "") for row in rows])
        variables[name] = values._replace(attrs={"units": units or "1", "long_name": long_name})
    return Contents(variables, ["sweep"])


def rows_of(contents: Contents) -> list[dict[str, Any]]:
    columns = {name: variable.values.tolist() for name, variable in contents.variables.items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
