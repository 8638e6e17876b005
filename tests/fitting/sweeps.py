"""Computed sweeps with a known answer, by `vlfwf.solve` alone."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from scipy.constants import c, e, epsilon_0, m_e

import vlfwf

# The probe and the plasma of tests/data/probe.s1p.
PROBE = {"length_m": 2, "radius_m": 0.005, "magnetic_field_t": 4e-5, "theta_deg": 40}
TRUTH = {"electron_density_m3": 1e11, "collision_rate_per_s": 2e5, "stray_capacitance_f": 3e-12}
ERRORS = {
    "electron_density_m3": "electron_density_error_m3",
    "collision_rate_per_s": "collision_rate_error_per_s",
    "stray_capacitance_f": "stray_capacitance_error_f",
    "magnetic_field_t": "magnetic_field_error_t",
    "theta_deg": "theta_error_deg",
    "coating_radius_m": "coating_radius_error_m",
}


def impedance(frequency_hz, probe, truth, **options):
    """R + jX at the feed, with the stray capacitance."""
    halves = 2 if probe.get("monopole") else 1
    wire = {key: probe[key] for key in probe.keys() & vlfwf.Antenna.model_fields.keys()}
    antenna = vlfwf.Antenna(**wire | {"length_m": halves * probe["length_m"]})
    state = probe | truth
    plasma = vlfwf.Plasma(**{key: state[key] for key in state.keys() & vlfwf.Plasma.model_fields})
    method = probe.get("method", "moments")
    with warnings.catch_warnings(action="ignore", category=vlfwf.AccuracyWarning):
        solved = [
            vlfwf.solve(plasma, antenna, f, probe["theta_deg"], method, **options)
            for f in frequency_hz
        ]
    bare = np.array([complex(each.resistance_ohm, each.reactance_ohm) for each in solved]) / halves
    return 1 / (1 / bare + 2j * np.pi * frequency_hz * truth["stray_capacitance_f"])


def to_s11(impedance_ohm, reference_ohm=50):
    return (impedance_ohm - reference_ohm) / (impedance_ohm + reference_ohm)


def with_noise(impedance_ohm, seed, relative=0.0, reflection=0.0):
    """Gaussian noise of these sizes in each of the two parts of Z/|Z| and of S11."""
    first, second = np.random.default_rng(seed).normal(size=(2, impedance_ohm.size, 2)) @ [1, 1j]
    s11 = to_s11(impedance_ohm * (1 + relative * first)) + reflection * second
    return 50 * (1 + s11) / (1 - s11)


def deviation(result, key, truth):
    """How many standard errors the fit lies from the truth."""
    return (getattr(result, key) - truth[key]) / getattr(result, ERRORS[key])


@dataclass(frozen=True)
class Trial:
    """A probe in a plasma, a band that spans its resonances, and the size of the noise."""

    seed: int
    probe: dict
    truth: dict
    frequency_hz: np.ndarray
    noise: float
    is_noise_in_s11: bool

    def exact(self, **options):
        return impedance(self.frequency_hz, self.probe, self.truth, **options)

    def measure(self, exact_ohm):
        """Noise in S11 is as large as the relative kind would be at the median point."""
        if not self.is_noise_in_s11:
            return with_noise(exact_ohm, [self.seed, 0], relative=self.noise)
        gain = np.median(np.abs(1 - to_s11(exact_ohm) ** 2) / 2)
        return with_noise(exact_ohm, [self.seed, 0], reflection=self.noise * gain)


def draw_trial(seed, points=40):
    """A random trial, with a density from 1e9 to 1e16 m⁻³."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return math.exp(random.uniform(math.log(low), math.log(high)))

    density = between(1e9, 1e16)
    plasma = e * math.sqrt(density / (epsilon_0 * m_e))
    gyro = plasma * between(0.1, 2) * (random.random() > 0.15)
    top = math.hypot(plasma, gyro) * between(1.3, 3)
    # Each arm is 0.05 to 4 radians long in vacuum at the top of the band, within 2 cm to 30 m.
    length = min(max(2 * between(0.05, 4) * c / top, 0.02), 30)
    radius = length / between(150, 2000)
    probe = {
        "length_m": length,
        "radius_m": radius,
        "magnetic_field_t": gyro * m_e / e,
        "theta_deg": random.uniform(0, 90),
    }
    if random.random() < 0.25:
        probe["coating_radius_m"] = radius * between(1.5, 6)
        probe["coating_permittivity"] = float(random.choice([1, 1, 2.1, 4]))
    if random.random() < 0.15:
        probe |= {"monopole": True, "length_m": length / 2, "theta_deg": 0.0}
    vacuum_f = math.pi * epsilon_0 * length / 2 / (math.log(length / 2 / radius) - 1)
    truth = {
        "electron_density_m3": density,
        "collision_rate_per_s": plasma * between(3e-3, 0.3),
        "stray_capacitance_f": vacuum_f * random.uniform(0, 2),
    }
    spacing = np.linspace if random.random() < 0.7 else np.geomspace
    frequency_hz = spacing(plasma * between(0.1, 0.5), top, points) / (2 * math.pi)
    return Trial(seed, probe, truth, frequency_hz, between(1e-3, 2e-2), random.random() < 0.5)
