import itertools
import math

import pytest
import yaml

from tests.cases import ROOT
from vlfwf.study.plausibility import unit_doubts

KEYS = ("electron_density_m3", "magnetic_field_t", "collision_rate_per_s")
# Round figures, recalled from textbooks, that span each region.
REGIONS = {
    "laboratory": ([1e14, 1e17, 1e20], [0, 5e-5, 0.01, 0.5, 5], [0, 1e4, 1e9]),
    "space chamber": ([1e11, 1e13], [1e-4, 0.025], [1e3, 1e6]),
    "D region": ([1e4, 1e6, 1e9], [2.2e-5, 6.5e-5], [3e5, 1e8]),
    "E and F regions": ([1e8, 5e12], [2e-5, 6.5e-5], [0, 10, 1e5]),
    "auroral cavity": ([1e5, 1e6], [3e-6, 1.5e-5], [0, 1]),
    "radiation belts": ([1e5, 1e7, 1e10], [1e-7, 1e-5], [0, 1]),
    "lobes and solar wind": ([1e3, 5e6, 1e8], [1e-10, 5e-9, 5e-8], [0]),
    "vacuum": ([0, 1e-9], [0, 5e-5, 0.5], [0]),
}


@pytest.mark.parametrize("region", REGIONS)
def test_a_real_plasma_gets_no_warning(region):
    for state in itertools.product(*REGIONS[region]):
        assert unit_doubts(dict(zip(KEYS, state, strict=True))) == [], state


def test_the_examples_get_no_warning():
    studies = [yaml.safe_load(path.read_text("utf-8")) for path in ROOT.glob("config/*.yaml")]
    records = [state for study in studies for state in study.get("plasmas", {}).values()]
    assert len(records) >= 5
    for record in records + [study["antenna"] for study in studies]:
        numbers = {k: float(v) for k, v in record.items() if str(v)[0].isdigit() and k != "time"}
        assert unit_doubts(numbers) == []


@pytest.mark.parametrize(
    ("state", "key", "words"),
    [
        ((1.4e12, 0.5, 1000), 1, "gauss"),
        ((1e9, 0.003, 0), 1, "gauss"),
        ((5e6, 5, 0), 1, "nanotesla"),
        ((1e10, 8, 0), 1, "microtesla"),
        ((1.4e6, 5e-5, 1000), 0, "cm^-3"),
        ((2e4, 3e-5, 0), 0, "cm^-3"),
        ((1000, 1e-6, 0), 0, "cm^-3"),
        ((5, 5e-9, 0), 0, "cm^-3"),
        ((9999, 5e-5, 1), 0, "fill value"),
        ((1e12, 9.999, 1), 1, "fill value"),
        ((1e12, 5e-5, 999.9), 2, "fill value"),
        ((1e12, 5e-5, 99999), 2, "fill value"),
    ],
)
def test_the_likely_unit_is_named(state, key, words):
    (doubt,) = unit_doubts(dict(zip(KEYS, state, strict=True)))
    assert doubt.startswith(f"{KEYS[key]}: ") and words in doubt


def test_other_keys_are_doubted_too():
    right = {"plasma_frequency_rad_s": 2e7 * math.pi, "gyrofrequency_rad_s": 8.8e6}
    assert unit_doubts(right) == []
    for key, value, unit in (
        ("plasma_frequency_rad_s", 10, "MHz"),
        ("gyrofrequency_rad_s", 1.4, "MHz"),
        ("electron_temperature_k", 20, "eV"),
        ("conductivity_s_per_m", 58, "MS/m"),
    ):
        (doubt,) = unit_doubts(right | {key: value})
        assert doubt.startswith(key) and unit in doubt
