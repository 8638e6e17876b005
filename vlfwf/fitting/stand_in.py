"""A rough impedance for many plasmas and frequencies at once, to steer the search.

The current is a sum of cosines that vanish at the tips. Each is taken on its own, as a wave on a
wire with Balmain's effective permittivity and radius. No result rests on this model: the solver
corrects it before anything is reported.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from vlfwf.constants import EPSILON0_F_PER_M, LIGHT_SPEED_M_PER_S, MU0_H_PER_M
from vlfwf.fitting.probe import Probe
from vlfwf.physics.dielectric import LEAST_LOSS, plasma_species
from vlfwf.physics.proportions import thick_weight

# A value for each parameter of the fit, by key: numbers, or arrays of one shape.
State = Mapping[str, Any]

# The first cosines are taken one by one, and the rest in ever wider groups.
_GROUP_EDGES = np.array([0, 1, 2, 3, 4, 5, 6, 8, 11, 16, 26, 50, 120])
# K0(x) tends to ln(_BESSEL_SCALE / x).
_BESSEL_SCALE = 2 * math.exp(-np.euler_gamma)
# Charge stops short at the tips, so it acts as if its wavenumber were higher by this, over the
# arm's length. The value gives the first cosine its electrostatic energy.
_TIP_RADIANS = 1.1


def permittivities(probe: Probe, state: State, omega: np.ndarray) -> tuple[np.ndarray, ...]:
    """ε1 and ε3 (eqs. 2 and 4), and ε1 cos²θ + ε3 sin²θ, which is zero on the resonance cone."""
    ions: list[Any] = [
        (ion.fraction, ion.mass_u, ion.charge, ion.collision_rate_per_s)
        for ion in probe.ions.values()
    ]
    unit_species = plasma_species(1.0, 1.0, 0.0, ions)
    rates = [state["collision_rate_per_s"], *(ion[-1] for ion in ions)]
    across = along = np.array(1 + 1j * LEAST_LOSS)
    for kind, rate in zip(unit_species, rates, strict=True):
        x = state["electron_density_m3"] * (kind.plasma_frequency_rad_s / omega) ** 2
        y = state["magnetic_field_t"] * kind.gyrofrequency_rad_s / omega
        u = 1 + 1j * (rate / omega + LEAST_LOSS)
        across, along = across - x / (u - y * y / u), along - x / u
    return across, along, across + (along - across) * np.sin(np.radians(state["theta_deg"])) ** 2


def rough_admittance_s(probe: Probe, state: State, frequency_hz: np.ndarray) -> np.ndarray:
    """The probe's G + jB, without the stray capacitance."""
    omega = 2 * math.pi * frequency_hz
    arm_m, outer_m = probe.length_m / probe.arms, state["coating_radius_m"]
    half_gap_m = (probe.gap_m or probe.length_m / 100) / probe.arms
    root1, root3, root_cone = map(np.sqrt, permittivities(probe, state, omega))
    permittivity = root1 * root_cone
    widening = (root1 + root_cone) * root3 / (2 * root_cone**2)
    k = omega / LIGHT_SPEED_M_PER_S * np.sqrt(permittivity)
    layer = np.log(outer_m / probe.radius_m)
    thick = np.vectorize(thick_weight)(outer_m, 2 * arm_m)

    total = np.zeros_like(permittivity)
    for first, count in zip(_GROUP_EDGES, np.diff(_GROUP_EDGES), strict=False):
        q = math.pi / arm_m * math.sqrt((first + 0.5) * (first + count - 0.5))
        decay = np.sqrt(q * q + k.imag**2)
        crowded = q + _TIP_RADIANS / arm_m
        charge_log = _tube_log((decay - q + crowded) * outer_m * widening)
        # The field does not reach across a layer that is thick against the cosine's wavelength.
        reached = _tube_log(crowded * probe.radius_m) - _tube_log(crowded * outer_m)
        layer_elastance = (layer + thick * (reached - layer)) / (probe.coating_permittivity or 1.0)
        current_log = _tube_log(decay * outer_m) + layer
        # A short dipole's radiation, and then a long wire's once the cosine outruns the wave.
        radiation = 4 / 3 * k.real / (arm_m * np.maximum(q, k.real) ** 2)
        radiation += math.pi / 2 * (1 - (q / np.maximum(q, k.real)) ** 2)
        elastance = q * q * (charge_log / permittivity + layer_elastance) / EPSILON0_F_PER_M
        per_m = 1j * elastance / omega + omega * MU0_H_PER_M * (radiation - 1j * current_log)
        total += count * np.sinc(q * half_gap_m / math.pi) ** 2 / per_m
    # The physics has time as exp(-iωt), and an analyser as exp(+jωt).
    return np.conj(total) * 4 * math.pi / (arm_m * probe.arms)


def _tube_log(x: Any) -> np.ndarray:
    """Close to I0(x) K0(x): its logarithm for small x, and its 1/(2x) for large."""
    u = _BESSEL_SCALE / x
    return np.log(1 + u) - (1 - 0.5 / _BESSEL_SCALE) * u / (1 + u) ** 2
