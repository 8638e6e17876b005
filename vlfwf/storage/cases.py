"""cases.nc: a row for each case, with its current. The tables and figures are made from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from vlfwf.storage.netcdf import Contents, Variable, read_netcdf, write_netcdf

POSITION_FRACTIONS = np.linspace(0, 1, 51)
PAPER_TERMS = ["A_o", "B_o", "C_o", "A_e", "B_e", "C_e"]
_SECOND_AXES = {
    "current_a": ("position_fraction", POSITION_FRACTIONS),
    "paper_terms_a": ("term", PAPER_TERMS),
}


@dataclass(frozen=True)
class Cases:
    """`arrays` may hold `current_a` and `paper_terms_a`, with a row for each of the table's."""

    table: dict[str, np.ndarray]
    arrays: dict[str, np.ndarray]


def write_cases(path: Path, cases: Cases, study: Mapping[str, Any]) -> None:
    variables = {name: Variable(("case",), column) for name, column in cases.table.items()}
    for name, array in cases.arrays.items():
        axis, labels = _SECOND_AXES[name]
        variables |= {name: Variable(("case", axis), array), axis: Variable.of((axis,), labels)}
    write_netcdf(path, Contents(variables), study)


def read_for_cases(path: Path, name: str, cases: Iterable[int] | slice) -> np.ndarray:
    """`current_a` or `paper_terms_a` of some cases."""
    rows = cases if isinstance(cases, slice) else list(cases)
    return read_netcdf(path, lambda found, _: found == name, rows).variables[name].values
