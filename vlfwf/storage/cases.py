"""cases.nc: a row for each case, with its current. The tables and figures are made from it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from vlfwf.storage.netcdf import open_dataset, read_variable, write_dataset

POSITION_FRACTIONS = np.linspace(0, 1, 51)
PAPER_TERMS = ["A_o", "B_o", "C_o", "A_e", "B_e", "C_e"]


def write_cases(
    path: Path,
    cases: pd.DataFrame,
    current_a: np.ndarray,
    paper_terms_a: np.ndarray | None,
    inputs: Mapping[str, Any],
) -> None:
    dataset = xr.Dataset({name: ("case", column.to_numpy()) for name, column in cases.items()})
    dataset["current_a"] = ("case", "position_fraction"), current_a
    dataset.coords["position_fraction"] = POSITION_FRACTIONS
    if paper_terms_a is not None:
        dataset["paper_terms_a"] = ("case", "term"), paper_terms_a
        dataset.coords["term"] = PAPER_TERMS
    write_dataset(path, dataset, inputs)


def read_cases(path: Path) -> pd.DataFrame:
    """The table alone, indexed by case."""
    with open_dataset(path) as dataset:
        return pd.DataFrame({n: v.to_numpy() for n, v in dataset.items() if v.dims == ("case",)})


def read_for_cases(path: Path, name: str, cases: Sequence[int] | pd.Index) -> np.ndarray:
    """`current_a` or `paper_terms_a` of some cases."""
    with open_dataset(path) as dataset:
        return read_variable(dataset.isel(case=list(cases)), name)
