"""NetCDF files that say what they hold, what made them and in which format.

They are read and written without xarray, whose import would be most of a small job's time.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4
import numpy as np

from vlfwf.errors import InputError
from vlfwf.quantities import Quantity
from vlfwf.version import VERSION

FORMAT_VERSION = 3
TIME_CONVENTION = "exp(-i omega t) for complex quantities"
_PACKED_FROM = 1000
_ITEMS_AT_ONCE = 1_000_000
_PARTS = {"_real": "real part of ", "_imag": "imaginary part of "}


class Variable(NamedTuple):
    """Text is held as objects."""

    dims: tuple[str, ...]
    values: np.ndarray
    attrs: Mapping[str, Any] = {}

    @classmethod
    def of(cls, dims: tuple[str, ...], values: Any, quantity: Quantity | None = None) -> "Variable":
        array = np.asarray(values)
        array = array.astype(object) if array.dtype.kind == "U" else array
        return cls(dims, array, quantity.attrs if quantity else {})


@dataclass(frozen=True)
class Contents:
    """`coordinates` names the variables that label the others."""

    variables: dict[str, Variable]
    coordinates: list[str] = field(default_factory=list)
    attrs: dict[str, Any] = field(default_factory=dict)

    def described(self, inputs: Mapping[str, Any]) -> "Contents":
        """With the attributes that every file has."""
        attrs = {
            "format_version": FORMAT_VERSION,
            "source": f"vlfwf {VERSION}",
            "time_convention": TIME_CONVENTION,
            "inputs": json.dumps(inputs, sort_keys=True),
        }
        return Contents(self.variables, self.coordinates, attrs | self.attrs)


def write_netcdf(path: Path, contents: Contents, inputs: Mapping[str, Any]) -> None:
    """Complex variables are stored as two plain ones, which any NetCDF reader understands."""
    contents = contents.described(inputs)
    labels = {n: set(contents.variables[n].dims) for n in contents.coordinates}
    labels = {name: dims for name, dims in labels.items() if dims != {name}}
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts(contents.attrs)
        for name, (dims, values, attrs) in contents.variables.items():
            for dim, size in zip(dims, values.shape, strict=True):
                if dim not in file.dimensions:
                    file.createDimension(dim, size)
            own = [label for label, over in labels.items() if over <= set(dims)]
            if own and name not in contents.coordinates:
                attrs = {**attrs, "coordinates": " ".join(own)}
            if values.dtype.kind != "c":
                _write(file, name, Variable(dims, values, attrs))
                continue
            for (suffix, words), part in zip(
                _PARTS.items(), (values.real, values.imag), strict=True
            ):
                part_attrs = {**attrs, "long_name": words + attrs["long_name"]}
                _write(file, name + suffix, Variable(dims, part, part_attrs))


def read_netcdf(
    path: Path,
    wanted: Callable[[str, tuple[str, ...]], bool] = lambda name, dims: True,
    rows: Any = ...,
) -> Contents:
    """The variables that are wanted, by name and dimensions, or these rows of them.

    Complex ones are joined again.
    """
    try:
        with netCDF4.Dataset(path) as file:
            file.set_auto_maskandscale(False)
            attrs = {name: file.getncattr(name) for name in file.ncattrs()}
            found = attrs.get("format_version")
            if found not in range(1, FORMAT_VERSION + 1):
                raise InputError(
                    f"{path}: has format version {found}, but vlfwf reads 1 to {FORMAT_VERSION}"
                )
            names = [name for name in file.variables if not name.endswith("_imag")]
            variables = {
                name.removesuffix("_real"): _read(file, name, rows)
                for name in names
                if wanted(name.removesuffix("_real"), file[name].dimensions)
            }
            labels = [getattr(file[name], "coordinates", "") for name in names]
            coordinates = {*file.dimensions, *" ".join(labels).split()}
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: is missing or damaged ({cause}); run its study again") from None
    return Contents(variables, [name for name in variables if name in coordinates], attrs)


def _write(file: netCDF4.Dataset, name: str, variable: Variable) -> None:
    dims, values, attrs = variable
    if values.dtype == bool:
        # As xarray stores it.
        values, attrs = values.astype(np.int8), {**attrs, "dtype": "bool"}
    kind = values.dtype.kind
    # NaN marks an empty cell.
    options: dict[str, Any] = {"fill_value": np.nan} if kind == "f" and dims != (name,) else {}
    # A pattern repeats its indices and rays round each ring, which costs almost nothing compressed.
    if dims[:1] == ("mode",) and values.ndim > 1:
        options |= {"compression": "zlib", "chunksizes": (1, *values.shape[1:])}
    # A stage's joined arrays are most of a study's disk, and their last digits are often zero.
    if values.size > _PACKED_FROM and dims[0].endswith("_item"):
        options |= {"compression": "zlib", "complevel": 1}
    stored = file.createVariable(name, str if kind == "O" else values.dtype, dims, **options)
    stored.setncatts(attrs)
    stored.set_auto_maskandscale(False)
    if not values.ndim:
        stored[...] = values
        return
    # netCDF4 copies what it is given, so it is given one slice at a time.
    step = max(1, _ITEMS_AT_ONCE * len(values) // max(values.size, 1))
    for start in range(0, len(values), step):
        stored[start : start + step] = values[start : start + step]


def _read(file: netCDF4.Dataset, name: str, rows: Any) -> Variable:
    stored = file[name]
    values = np.asarray(stored[rows], object if stored.dtype is str else stored.dtype)
    attrs = {
        k: stored.getncattr(k) for k in stored.ncattrs() if k not in ("_FillValue", "coordinates")
    }
    if name.endswith("_real"):
        values = values.astype(np.result_type(values, np.complex64))
        values.imag = file[name.removesuffix("_real") + "_imag"][rows]
        attrs["long_name"] = attrs["long_name"].removeprefix(_PARTS["_real"])
    return Variable(stored.dimensions, values, attrs)
