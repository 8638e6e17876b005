"""NetCDF files that say what they hold, what made them and in which format."""

import json
from collections.abc import Mapping
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from vlfwf.errors import InputError
from vlfwf.storage.atomic import replacing
from vlfwf.storage.quantities import attributes

FORMAT_VERSION = 1


def write_dataset(path: Path, dataset: xr.Dataset, inputs: Mapping[str, Any]) -> None:
    """Complex variables are stored as two plain ones, which any NetCDF reader understands."""
    dataset = dataset.copy()
    for name, variable in list(dataset.data_vars.items()):
        if np.iscomplexobj(variable):
            del dataset[name]
            dataset[f"{name}_real"], dataset[f"{name}_imag"] = variable.real, variable.imag
    for name, values in dataset.variables.items():
        values.attrs = attributes(str(name))
        if values.dtype.kind == "M":
            # xarray writes the units of a time itself.
            del values.attrs["units"]
    dataset.attrs = {
        "format_version": FORMAT_VERSION,
        "source": f"vlfwf {_own_version()}",
        "time_convention": "exp(-i omega t) for complex quantities",
        "inputs": json.dumps(inputs, sort_keys=True),
    }
    with replacing(path) as temporary:
        dataset.to_netcdf(temporary, engine="netcdf4")


def open_dataset(path: Path) -> xr.Dataset:
    """Lazily, as stored. Refuses a format that this release does not know."""
    dataset = xr.open_dataset(path, engine="netcdf4")
    if dataset.attrs.get("format_version") != FORMAT_VERSION:
        found = dataset.attrs.get("format_version")
        dataset.close()
        raise InputError(
            f"{path}: has format version {found}, and this vlfwf reads {FORMAT_VERSION}"
        )
    return dataset


def read_variable(dataset: xr.Dataset, name: str) -> np.ndarray:
    """A variable's values, joined again if it is complex."""
    if name in dataset:
        return dataset[name].to_numpy()
    return dataset[f"{name}_real"].to_numpy() + 1j * dataset[f"{name}_imag"].to_numpy()


def _own_version() -> str:
    try:
        return version("vlfwf")
    except PackageNotFoundError:
        return "from a checkout"
