"""What a fit returns."""

import math
from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """One fitted sweep. docs/fit.md defines the figures.

    `status` is "ok", or "flagged" with the reason in `cause`. A flagged fit has NaN for every
    standard error, and for the fitted values too unless the model came close. A value that was
    held has NaN for its error. `measured_ohm` and `model_ohm` are R + jX at the feed, with the
    line removed and the stray capacitance included. `scatter` is the standard deviation that
    each point was given, over |Z|.
    """

    electron_density_m3: float = math.nan
    electron_density_error_m3: float = math.nan
    collision_rate_per_s: float = math.nan
    collision_rate_error_per_s: float = math.nan
    stray_capacitance_f: float = math.nan
    stray_capacitance_error_f: float = math.nan
    magnetic_field_t: float = math.nan
    magnetic_field_error_t: float = math.nan
    theta_deg: float = math.nan
    theta_error_deg: float = math.nan
    coating_radius_m: float = math.nan
    coating_radius_error_m: float = math.nan
    relative_misfit: float = math.nan
    systematic_misfit: float = math.nan
    relative_noise: float = math.nan
    reflection_noise: float = math.nan
    status: str
    cause: str
    frequency_hz: np.ndarray = field(repr=False)
    measured_ohm: np.ndarray = field(repr=False)
    model_ohm: np.ndarray = field(repr=False)
    scatter: np.ndarray = field(repr=False)
