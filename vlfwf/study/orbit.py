"""An orbit, which stands for one plasma state and one angle at each time step."""

import math
from datetime import timedelta
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from vlfwf.study.axes import ONE_OR_MANY, some_of
from vlfwf.study.ionosphere import (
    ALTITUDE_RANGE,
    Altitude,
    ModelOptions,
    ModelTime,
    SolarFlux,
    check_date,
    require_orbit_extra,
)
from vlfwf.study.values import Bounded, time_text

if TYPE_CHECKING:
    from vlfwf.geospace.track import TrackPoint

Attitude = Literal["radial", "along_track", "cross_track", "field_aligned"]
_STALE_TLE_DAYS, _USELESS_TLE_DAYS = 14, 180


class Orbit(ModelOptions):
    """A stretch of an orbit round the Earth."""

    tle: tuple[str, str] | None = Field(
        None, description="The two lines of a two-line element set."
    )
    altitude_km: Altitude | None = Field(
        None, description="In place of `tle`: a circular orbit, this far above the equator."
    )
    inclination_deg: Annotated[float, Bounded(0, 180)] | None = Field(
        None, description="Of that orbit, which starts northward over 0° N, 0° E."
    )
    start: ModelTime = Field(description="ISO 8601, in UTC unless it has a zone.")
    duration_min: Annotated[float, Bounded(0, 1e6)] = Field(description="How long to follow it.")
    step_s: Annotated[float, Bounded(1, 1e7)] = Field(description="The time between cases.")
    attitude: Annotated[
        tuple[Attitude, ...], BeforeValidator(some_of(get_args(Attitude))), ONE_OR_MANY
    ] = Field(description="`radial`, `along_track`, `cross_track`, `field_aligned`, or a list.")
    f107: SolarFlux = Field(description="The F10.7 solar flux, in sfu.")

    @model_validator(mode="after")
    def _is_an_orbit(self) -> Self:
        circular = [self.altitude_km, self.inclination_deg]
        if circular.count(None) != (2 if self.tle else 0):
            raise ValueError("give either tle, or altitude_km and inclination_deg")
        require_orbit_extra()
        try:
            check_date(self.start + timedelta(minutes=self.duration_min))
        except ValueError as error:
            raise ValueError(f"duration_min: the end, {error}") from None
        if self.tle_age_days > _USELESS_TLE_DAYS:
            raise ValueError(
                f"tle: its epoch is {self.tle_age_days:.0f} days from the times asked for; "
                f"use one within {_STALE_TLE_DAYS} days"
            )
        return self

    @property
    def steps(self) -> int:
        return math.floor(self.duration_min * 60 / self.step_s + 1e-9) + 1

    @property
    def tle_age_days(self) -> float:
        from vlfwf.geospace.track import tle_epoch

        if not self.tle:
            return 0.0
        first = (self.start - tle_epoch(self.tle)) / timedelta(days=1)
        return max(abs(first), abs(first + self.duration_min / 1440))

    @cached_property
    def track(self) -> list["TrackPoint"]:
        """Every step. Raises ValueError if one leaves the range of the models."""
        from vlfwf.geospace.track import circular_orbit, from_tle, track_point

        if self.tle:
            satellite = from_tle(self.tle)
        else:
            satellite = circular_orbit(self.altitude_km or 0, self.inclination_deg or 0, self.start)
        times = (self.start + timedelta(seconds=i * self.step_s) for i in range(self.steps))
        points = [track_point(satellite, time) for time in times]
        for point in points:
            try:
                ALTITUDE_RANGE(point.altitude_km)
            except ValueError as error:
                raise ValueError(
                    f"orbit: at {time_text(point.time)}, altitude_km {error}"
                ) from None
        return points

    def notices(self) -> list[str]:
        notices = self.model_notices([point.altitude_km for point in self.track], self.f107)
        if self.tle_age_days > _STALE_TLE_DAYS:
            notices.append(
                f"tle: its epoch is {self.tle_age_days:.0f} days away, so positions drift"
            )
        return notices
