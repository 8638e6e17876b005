"""The table of cases on labelled axes."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd
import xarray as xr

from vlfwf.storage.quantities import ENVIRONMENT, RESULTS


def on_axes(cases: pd.DataFrame, study: Mapping[str, Any]) -> xr.Dataset:
    """`cases` is complete and sorted, so this is a change of shape and no join can go wrong."""
    states = ["time", "attitude"] if "orbit" in study else ["plasma"]
    angle = ["theta_deg"] if "theta_deg" in study else []
    axes = {name: cases[name].drop_duplicates().to_numpy() for name in (*states, "method")}
    axes |= {name: study[name] for name in ("frequency_hz", *angle)}
    if "time" in axes:
        axes["time"] = pd.to_datetime(axes["time"], format="ISO8601").tz_localize(None).to_numpy()

    metres, wavelengths = study.get("length_m", []), study.get("length_wavelengths", [])
    length = "length" if wavelengths else "length_m"
    dims = (*axes, length)
    shape = (*map(len, axes.values()), len(metres) + len(wavelengths))

    def variable(name: str, over: tuple[str, ...] | list[str]) -> xr.Variable:
        whole = xr.Variable(dims, cases[name].to_numpy().reshape(shape))
        return whole.isel({dim: 0 for dim in dims if dim not in over})

    dataset = xr.Dataset({name: variable(name, dims) for name in RESULTS}, axes)
    dataset.coords["length_m"] = length, metres + [math.nan] * len(wavelengths)
    if wavelengths:
        dataset.coords["length_wavelengths"] = length, [math.nan] * len(metres) + wavelengths
        dataset["wire_length_m"] = variable("length_m", [dim for dim in dims if dim != "method"])
    if not angle:
        dataset.coords["theta_deg"] = variable("theta_deg", states)
    for name in ENVIRONMENT:
        if name in cases and name not in axes:
            dataset[name] = variable(name, states[:1])
    return dataset
