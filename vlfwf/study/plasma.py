"""A plasma state."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from vlfwf.constants import ELECTRON_MASS_KG, ELEMENTARY_CHARGE_C, EPSILON0_F_PER_M
from vlfwf.study.ionosphere import (
    Altitude,
    ModelOptions,
    ModelTime,
    SolarFlux,
    require_orbit_extra,
)
from vlfwf.study.ions import CollisionRate
from vlfwf.study.values import Bounded, time_text

ANGLE_RANGE = Bounded(0, 180)

_PLACE_KEYS = ("latitude_deg", "longitude_deg", "altitude_km", "time", "f107")
_ALTERNATIVES = (
    ("electron_density_m3", "plasma_frequency_rad_s"),
    ("magnetic_field_t", "gyrofrequency_rad_s"),
)


class Plasma(ModelOptions):
    """A cold, uniform plasma, given by its density, field and collisions, or by place and time."""

    electron_density_m3: Annotated[float, Bounded(0, 1e22)] | None = Field(
        None, description="N. Zero is vacuum."
    )
    plasma_frequency_rad_s: Annotated[float, Bounded(0, 5e12)] | None = Field(
        None, description="ω0, in place of `electron_density_m3`."
    )
    magnetic_field_t: Annotated[float, Bounded(0, 10, "in tesla")] | None = Field(
        None, description="B0."
    )
    gyrofrequency_rad_s: Annotated[float, Bounded(0, 2e12)] | None = Field(
        None, description="ωH, in place of `magnetic_field_t`."
    )
    collision_rate_per_s: CollisionRate | None = Field(
        None, description="ν of the electrons. Zero means the limit ν → 0+. Optional for a place."
    )
    latitude_deg: (
        Annotated[float, Bounded(-89.99, 89.99, "the field model has no east at a pole")] | None
    ) = Field(None, description="A place: geodetic latitude, on WGS 84.")
    longitude_deg: Annotated[float, Bounded(-180, 360)] | None = Field(
        None, description="A place: longitude east."
    )
    altitude_km: Altitude | None = Field(None, description="A place: height above WGS 84.")
    time: ModelTime | None = Field(
        None, description="A place: ISO 8601, in UTC unless it has a zone."
    )
    f107: SolarFlux | None = Field(None, description="A place: the F10.7 solar flux, in sfu.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        given = [key for key, value in self if value is not None]
        if any(key in given for key in _PLACE_KEYS):
            if missing := [key for key in _PLACE_KEYS if key not in given]:
                raise ValueError(f"a place also needs {', '.join(missing)}")
            if both := [key for pair in _ALTERNATIVES for key in pair if key in given]:
                raise ValueError(f"{both[0]} cannot be given with a place, which decides it")
            require_orbit_extra()
            return self
        for pair in _ALTERNATIVES:
            if sum(key in given for key in pair) != 1:
                raise ValueError("give exactly one of {} and {}".format(*pair))
        if self.collision_rate_per_s is None:
            raise ValueError("collision_rate_per_s is required; 0 means no collisions")
        if unused := [key for key in ("electron_temperature_k", "ap") if key in given]:
            raise ValueError(f"{unused[0]} has no effect in a cold plasma unless a place is given")
        return self


class StudyPlasma(Plasma):
    """A plasma state in a study, which may bring its own angle."""

    theta_deg: Annotated[float, ANGLE_RANGE] | None = Field(
        None, description="Pairs this angle with the state, in place of the study's `theta_deg`."
    )


def plasma_notices(plasma: Plasma) -> list[str]:
    """What the user should know, short of an error."""
    if plasma.altitude_km is None or plasma.f107 is None:
        return []
    return plasma.model_notices([plasma.altitude_km], plasma.f107)


def describe_plasma(plasma: Plasma) -> dict[str, Any]:
    """The state in plain values, with the defaults filled in, for `resolve_environment`."""
    plasma = plasma.with_defaults() if plasma.time else plasma
    described: dict[str, Any] = {
        "collision_rate_per_s": plasma.collision_rate_per_s,
        "ions": {
            name: [ion.fraction, ion.mass_u, ion.charge, ion.collision_rate_per_s]
            for name, ion in plasma.ions.items()
        },
    }
    if plasma.time:
        place = {
            key: getattr(plasma, key) for key in (*_PLACE_KEYS, "electron_temperature_k", "ap")
        }
        return described | place | {"time": time_text(plasma.time)}

    density, field = plasma.electron_density_m3, plasma.magnetic_field_t
    mass_per_charge = ELECTRON_MASS_KG / ELEMENTARY_CHARGE_C
    if (omega := plasma.plasma_frequency_rad_s) is not None:
        density = omega * omega * EPSILON0_F_PER_M * mass_per_charge / ELEMENTARY_CHARGE_C
    if plasma.gyrofrequency_rad_s is not None:
        field = plasma.gyrofrequency_rad_s * mass_per_charge
    return described | {"electron_density_m3": density, "magnetic_field_t": field}
