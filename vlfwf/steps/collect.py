"""Gather every block into the study's own files."""

from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from vlfwf.steps.job import Job, log
from vlfwf.storage.atomic import write_text
from vlfwf.storage.cases import PAPER_TERMS, POSITION_FRACTIONS, write_cases
from vlfwf.storage.grid import on_axes
from vlfwf.storage.names import natural_order
from vlfwf.storage.netcdf import write_dataset
from vlfwf.storage.quantities import ENVIRONMENT, LABELS, RESULTS, WAVES
from vlfwf.storage.records import read_columns
from vlfwf.storage.spreadsheet import write_csv

_FIRST_COLUMNS = ["plasma", "method", "frequency_hz", "theta_deg", "length_m"]
_ORBIT_COLUMNS = ["time", "attitude", "latitude_deg", "longitude_deg", "altitude_km", "theta_deg"]


def run(job: Job) -> None:
    study = job.settings["study"]
    outputs = {path.name: path for path in job.outputs}
    states = {path.stem: pd.DataFrame(read_columns(path)) for path in job.inputs["dielectric"]}
    blocks = [
        _read_block(
            path, states[job.settings["dielectric_of"][path.stem]], "king" in study["methods"]
        )
        for path in job.inputs["impedance"]
    ]
    tables, currents, terms = zip(*blocks, strict=True)
    cases = _in_order(pd.concat(tables, ignore_index=True), study["methods"])
    order, cases = cases.index.to_numpy(), cases.reset_index(drop=True)
    log.info("%d cases from %d blocks", len(cases), len(blocks))

    paper_terms = np.vstack(terms)[order] if "king" in study["methods"] else None
    write_cases(outputs["cases.nc"], cases, np.vstack(currents)[order], paper_terms, study)
    table = cases.drop(columns=list(WAVES))
    write_dataset(outputs["impedance.nc"], on_axes(table, study), study)
    write_csv(outputs["impedance.csv"], table)
    if "orbit.csv" in outputs:
        first = [*_ORBIT_COLUMNS, "electron_density_m3", "magnetic_field_t"]
        rest = [name for name in table if name not in (*first, "plasma")]
        write_csv(outputs["orbit.csv"], table[first + rest])
    write_text(outputs["study.yaml"], yaml.safe_dump(study, sort_keys=False, allow_unicode=True))


def _read_block(
    path: Path, states: pd.DataFrame, has_terms: bool
) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
    """A block's table with its states' columns, its currents, and its coefficients."""
    columns = read_columns(path)
    count = len(columns["state"])
    # Single precision is ample for a current, and halves the largest file.
    currents = _stacked(columns.pop("current_a", []), count, POSITION_FRACTIONS.size, np.complex64)
    terms = _stacked(columns.pop("paper_terms_a", []), count, len(PAPER_TERMS) * has_terms, complex)
    table = pd.DataFrame(columns)
    table = table.join(states[[n for n in (*ENVIRONMENT, *WAVES) if n in states]], on="state")
    refused = table["failure"] != ""
    for name, text in (("status", "refused"), ("cause", table["failure"])):
        table[name] = np.where(refused, text, table.get(name, ""))
    return table, currents, terms


def _stacked(arrays: list[np.ndarray], rows: int, width: int, kind: type) -> np.ndarray:
    stack: np.ndarray = np.full((rows, width), complex(np.nan, np.nan), kind)
    for row, array in enumerate(arrays):
        stack[row, : array.size] = array
    return stack


def _in_order(cases: pd.DataFrame, methods: list[str]) -> pd.DataFrame:
    """Rows and columns in an order that depends on nothing but the cases themselves."""
    ranks = {
        "plasma": sorted(cases["plasma"].unique(), key=natural_order),
        "method": methods,
    }

    def key(column: pd.Series) -> pd.Series:
        if column.name in ranks:
            return column.map({name: rank for rank, name in enumerate(ranks[str(column.name)])})
        return column

    by = ["plasma", "attitude", *_FIRST_COLUMNS[1:4], "length_wavelengths", "length_m"]
    cases = cases.sort_values([name for name in by if name in cases], key=key, na_position="first")
    optional = [name for name in (*LABELS, *ENVIRONMENT) if name in cases]
    cases = cases.reindex(
        columns=list(dict.fromkeys([*_FIRST_COLUMNS, *RESULTS, *optional, *WAVES]))
    )
    return cases.fillna({"time": ""}) if "time" in cases else cases
