"""A block of records in one stage file.

A number or a text is a variable along `record`. Arrays differ in size from record to record, so
those of one name are flattened and joined, with `<name>_shape` to part them again.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from vlfwf.storage.netcdf import Contents, Variable, read_netcdf, write_netcdf


@dataclass(frozen=True)
class Ragged:
    """An array for each record."""

    items: np.ndarray
    shapes: np.ndarray

    def tolist(self) -> list[np.ndarray]:
        ends = np.cumsum(self.shapes.prod(axis=1)).tolist()
        spans = zip([0, *ends], ends, self.shapes.tolist(), strict=False)
        return [self.items[start:end].reshape(shape) for start, end, shape in spans]


Columns = dict[str, np.ndarray | Ragged]


def blank_like(values: np.ndarray, shape: int | tuple[int, ...]) -> np.ndarray:
    """Empty cells for values of this kind."""
    return np.full(shape, "" if values.dtype == object else np.nan, values.dtype)


def to_columns(records: Sequence[Mapping[str, Any]]) -> Columns:
    """A record may lack any name: it then holds NaN, an empty text or an empty array."""
    examples: dict[str, Any] = {}
    for record in records:
        examples |= record
    columns: Columns = {}
    for name, example in examples.items():
        if isinstance(example, np.ndarray):
            empty = np.empty((0,) * example.ndim, example.dtype)
            arrays = [record.get(name, empty) for record in records]
            shapes = np.array([array.shape for array in arrays], np.int32)
            columns[name] = Ragged(np.concatenate(arrays, axis=None), shapes)
        elif isinstance(example, str):
            columns[name] = np.array([record.get(name, "") for record in records], object)
        else:
            columns[name] = np.array([record.get(name, math.nan) for record in records]) + 0.0
    return columns


def write_columns(path: Path, columns: Columns, inputs: Mapping[str, Any]) -> None:
    variables = {}
    for name, column in columns.items():
        if isinstance(column, Ragged):
            variables[name] = Variable((f"{name}_item",), column.items)
            variables[f"{name}_shape"] = Variable(("record", f"{name}_axis"), column.shapes)
        else:
            variables[name] = Variable(("record",), column)
    write_netcdf(path, Contents(variables), inputs)


def read_columns(path: Path) -> Columns:
    stored = read_netcdf(path).variables
    return {
        name: Ragged(values, stored[f"{name}_shape"].values) if dims != ("record",) else values
        for name, (dims, values, _) in stored.items()
        if not name.endswith("_shape")
    }


def to_records(columns: Columns) -> list[dict[str, Any]]:
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]
