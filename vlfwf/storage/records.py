"""A block of records in one stage file.

A number or a text is a variable along `record`. Arrays differ in size from record to record, so
those of one name are flattened and joined, with `<name>_shape` to part them again.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from vlfwf.storage.netcdf import open_dataset, read_variable, write_dataset

Record = dict[str, Any]
_Kind = TypeVar("_Kind")


def write_records(path: Path, records: Sequence[Record], inputs: Mapping[str, Any]) -> None:
    """A record may lack any name: it then holds NaN, an empty text or an empty array."""
    examples = {name: value for record in records for name, value in record.items()}
    variables: dict[str, Any] = {}
    for name, example in examples.items():
        blank: Any = "" if isinstance(example, str) else math.nan
        if isinstance(example, np.ndarray):
            arrays = [record.get(name, np.empty((0,) * example.ndim)) for record in records]
            variables[name] = f"{name}_item", np.concatenate([array.ravel() for array in arrays])
            shapes = np.array([array.shape for array in arrays], np.int32)
            variables[f"{name}_shape"] = ("record", f"{name}_axis"), shapes
        else:
            variables[name] = "record", np.array([record.get(name, blank) for record in records])
    write_dataset(path, xr.Dataset(variables), inputs)


def read_columns(path: Path) -> dict[str, list[Any]]:
    """Each name's value in every record."""
    columns = {}
    with open_dataset(path) as dataset:
        stored = [str(name) for name in dataset if not str(name).endswith(("_imag", "_shape"))]
        for name in (name.removesuffix("_real") for name in stored):
            values = read_variable(dataset, name)
            if f"{name}_shape" in dataset:
                shapes = dataset[f"{name}_shape"].to_numpy()
                pieces = np.split(values, np.cumsum(shapes.prod(axis=1))[:-1])
                columns[name] = [p.reshape(shape) for p, shape in zip(pieces, shapes, strict=True)]
            else:
                columns[name] = values.tolist()
    return columns


def read_records(path: Path) -> list[Record]:
    columns = read_columns(path)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def from_record(kind: type[_Kind], record: Record) -> _Kind:
    """The dataclass whose fields are among the record's names."""
    return kind(**{field.name: record[field.name] for field in fields(kind)})  # type: ignore[arg-type]
