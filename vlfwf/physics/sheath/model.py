"""The sheath round a wire at any drive, as a vacuum layer and a loss. See docs/sheath.md."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vlfwf.constants import (
    ATOMIC_MASS_KG,
    BOLTZMANN_J_PER_K,
    ELECTRON_MASS_KG,
    ELEMENTARY_CHARGE_C,
    EPSILON0_F_PER_M,
)
from vlfwf.doubts import Doubt
from vlfwf.errors import ModelError
from vlfwf.physics.sheath.ballistic import Ratios
from vlfwf.physics.sheath.floating import floating_sheath
from vlfwf.physics.sheath.table import read_table
from vlfwf.quantities import Values

# A case is flagged when a neglected effect reaches this relative size.
NOTICEABLE = 0.1
# Over this many gyroradii, the magnetic field gives an ion more angular momentum than it came with.
MOST_GYRORADII = 2.0


@dataclass(frozen=True)
class SheathPlasma:
    """The flow is that across the wire, and the collision rate is the electrons'.

    Each ion is (density over electron density, mass in u, charge in e, collision rate in 1/s).
    """

    electron_density_m3: float
    electron_temperature_k: float
    flow_speed_m_s: float
    ions: tuple[tuple[float, float, float, float], ...]
    magnetic_field_t: float
    collision_rate_per_s: float

    @property
    def thermal_v(self) -> float:
        """kT/e of the electrons."""
        return BOLTZMANN_J_PER_K * self.electron_temperature_k / ELEMENTARY_CHARGE_C


@dataclass(frozen=True)
class SheathLayer:
    """A vacuum layer out to `radius_m`, and a series resistance loss·q²/(2π ω ε0) per length.

    `widest_edge_m` is the farthest that the electrons retreat.
    """

    radius_m: float
    loss: float
    widest_edge_m: float
    doubt: Doubt | None


@dataclass(frozen=True)
class _Ions:
    """The one positive species that stands for a mixture."""

    charge_density_c_m3: float
    charge_per_mass_c_kg: float
    plasma_frequency_rad_s: float
    speed_m_s: float
    collision_rate_per_s: float
    negative_share: float


@dataclass(frozen=True)
class _Undriven:
    """The floating sheath, whose conductance over its capacitance is `leak_rate_per_s`."""

    elastance: float
    leak_rate_per_s: float
    charge_c_per_m: float
    voltage_v: float


class Grown(NamedTuple):
    """The sheaths of one charge or of many. `share` is the weight of the kinetic one in each."""

    radius_m: Values
    loss: Values
    depth_m: Values
    share: Values
    ratios: Ratios


def grow(
    plasma: SheathPlasma, frequency_hz: float, inner_radius_m: float, charge_c_per_m: Values
) -> Grown:
    """The sheath outside `inner_radius_m`, when the source delivers this amplitude of charge.

    It is the floating sheath at no charge, and passes smoothly to the kinetic one as the
    voltage across it passes the floating voltage.
    """
    ions, undriven = _prepare(plasma, inner_radius_m)
    omega = 2 * math.pi * frequency_hz
    # The wire holds its floating charge however weak the drive.
    held_c_per_m = (charge_c_per_m**2 + undriven.charge_c_per_m**2) ** 0.5
    rho_m = (held_c_per_m / (math.pi * ions.charge_density_c_m3)) ** 0.5
    fall_m_s = rho_m * ions.plasma_frequency_rad_s
    ratios = Ratios(
        omega / ions.plasma_frequency_rad_s, ions.speed_m_s / fall_m_s, inner_radius_m / rho_m
    )
    driven = read_table().response(ratios)
    kinetic = driven.elastance - 1j * driven.loss
    voltage_v = abs(charge_c_per_m * kinetic) / (2 * math.pi * EPSILON0_F_PER_M)
    share = voltage_v**2 / (voltage_v**2 + undriven.voltage_v**2)

    floating = undriven.elastance / complex(1, undriven.leak_rate_per_s / omega)
    joined = floating + share * (kinetic - floating)
    depth_m = inner_radius_m * math.expm1(undriven.elastance)
    depth_m += share * (driven.depth * rho_m - depth_m)
    return Grown(inner_radius_m * np.exp(joined.real), -joined.imag, depth_m, share, ratios)


def sheath_layer(
    plasma: SheathPlasma, frequency_hz: float, inner_radius_m: float, charge_c_per_m: float
) -> SheathLayer:
    """The sheath that one charge grows, with any doubt about it."""
    ions, _ = _prepare(plasma, inner_radius_m)
    *numbers, ratios = grow(plasma, frequency_hz, inner_radius_m, charge_c_per_m)
    radius_m, loss, depth_m, share = map(float, numbers)
    crossing_s = 2 * depth_m / (ions.speed_m_s * math.sqrt(1 + share / (2 * ratios.speed**2)))
    doubt = (
        _electron_doubt(plasma, 2 * math.pi * frequency_hz)
        or _ion_doubt(ions, plasma.magnetic_field_t, depth_m, crossing_s)
        or (read_table().doubt(ratios) if share > NOTICEABLE else None)
    )
    return SheathLayer(radius_m, loss, max(inner_radius_m + depth_m, radius_m), doubt)


@functools.lru_cache(maxsize=256)
def _prepare(plasma: SheathPlasma, radius_m: float) -> tuple[_Ions, _Undriven]:
    """The parts of the model that do not depend on the drive."""
    if not plasma.electron_density_m3 > 0:
        raise ModelError("no sheath without a plasma: the electron density is zero")
    if not plasma.electron_temperature_k > 0:
        raise ModelError("no sheath without an electron temperature: it must be above zero")
    ions = _mix(plasma)
    return ions, _undriven(ions, plasma.thermal_v, radius_m)


def _mix(plasma: SheathPlasma) -> _Ions:
    """Average √(charge/mass) by charge density, which keeps the ion current of a wire at rest."""
    positive = total_root = total_rate = negative = 0.0
    for fraction, mass_u, charge_e, rate_per_s in plasma.ions:
        density = fraction * charge_e
        if charge_e > 0:
            positive += density
            total_root += density * math.sqrt(charge_e / mass_u)
            total_rate += density * rate_per_s
        else:
            negative -= density
    if positive == 0:
        raise ModelError("no sheath without positive ions: give the plasma's ions")
    charge_per_mass = (total_root / positive) ** 2 * ELEMENTARY_CHARGE_C / ATOMIC_MASS_KG
    # The positive ions balance all negative charge, whatever their fractions add up to.
    charge_density = ELEMENTARY_CHARGE_C * plasma.electron_density_m3 * (1 + negative)
    return _Ions(
        charge_density,
        charge_per_mass,
        math.sqrt(charge_density * charge_per_mass / EPSILON0_F_PER_M),
        math.sqrt(plasma.flow_speed_m_s**2 + 4 * plasma.thermal_v * charge_per_mass),
        total_rate / positive,
        negative / (1 + negative),
    )


def _undriven(ions: _Ions, thermal_v: float, radius_m: float) -> _Undriven:
    debye_m = math.sqrt(EPSILON0_F_PER_M * thermal_v / ions.charge_density_c_m3)
    # As in the kinetic model the wire's shadow thins the plasma, by half beside a thick wire.
    thinning = 1 - math.asin(radius_m / (radius_m + debye_m)) / math.pi
    electron_flux = math.sqrt(thermal_v * ELEMENTARY_CHARGE_C / (2 * math.pi * ELECTRON_MASS_KG))
    sheath = floating_sheath(
        radius_m * math.sqrt(thinning) / debye_m,
        thinning * (1 - ions.negative_share) * electron_flux / (ions.speed_m_s / math.pi),
        ions.speed_m_s**2 / (2 * ions.charge_per_mass_c_kg * thermal_v),
    )
    current_a_per_m = 2 * radius_m * ions.charge_density_c_m3 * ions.speed_m_s * sheath.focusing
    unit_c_per_m = 2 * math.pi * EPSILON0_F_PER_M * thermal_v
    return _Undriven(
        sheath.elastance,
        # The electrons' current equals the ions', and grows e-fold in kT/e.
        current_a_per_m * sheath.elastance / unit_c_per_m,
        sheath.charge * unit_c_per_m,
        sheath.potential * thermal_v,
    )


def _electron_doubt(plasma: SheathPlasma, omega: float) -> Doubt | None:
    """Electrons follow the drive instantly only while ω |ω + iν| is far below ω_pe²."""
    squared = plasma.electron_density_m3 * ELEMENTARY_CHARGE_C**2
    squared /= EPSILON0_F_PER_M * ELECTRON_MASS_KG
    if omega**2 > NOTICEABLE * squared:
        return Doubt(
            "sheath near the plasma frequency",
            f"the drive is at {omega / math.sqrt(squared):.3g} "
            f"of the electrons', and the model holds below {math.sqrt(NOTICEABLE):.2f}",
        )
    if omega * plasma.collision_rate_per_s > NOTICEABLE * squared:
        return Doubt("collisions in the sheath", "they keep the electrons from following the drive")
    return None


def _ion_doubt(ions: _Ions, field_t: float, depth_m: float, crossing_s: float) -> Doubt | None:
    collisions = ions.collision_rate_per_s * crossing_s
    if collisions > NOTICEABLE:
        return Doubt(
            "collisions in the sheath",
            f"an ion has {collisions:.2g} as it crosses, and the model holds below {NOTICEABLE}",
        )
    gyroradii = depth_m * ions.charge_per_mass_c_kg * abs(field_t) / ions.speed_m_s
    if gyroradii > MOST_GYRORADII:
        return Doubt(
            "magnetised ions in the sheath",
            f"it is {gyroradii:.2g} of their gyroradii deep, and "
            f"the model holds below {MOST_GYRORADII:g}",
        )
    if ions.negative_share > NOTICEABLE:
        return Doubt(
            "negative ions in the sheath",
            f"they hold {ions.negative_share:.0%} of the negative "
            "charge, and the model moves them as fast as electrons",
        )
    return None
