"""`vlfwf.solve` against outside references, and at the edges of the model."""

import math

import pytest

import vlfwf
from tests import cases
from tests.cases import PAPER_ANTENNA, PAPER_HZ, PAPER_PLASMA, VACUUM, impedance, plasma
from vlfwf.physics.dielectric import critical_angle_deg

REFERENCE = cases.read_rows(cases.DATA / "impedance.csv")
LOSSLESS = vlfwf.Plasma(plasma_frequency_rad_s=2e7, gyrofrequency_rad_s=7e6, collision_rate_per_s=0)


@pytest.mark.filterwarnings("ignore::vlfwf.AccuracyWarning")
@pytest.mark.parametrize(
    "row", REFERENCE, ids=lambda row: "{case}-{method}-{theta_deg}-{length_m}".format(**row)
)
def test_reference_impedances(row):
    arguments, expected = cases.reference_case(row)
    assert impedance(vlfwf.solve(*arguments)) == pytest.approx(
        expected, rel=float(row["tolerance"])
    )


@pytest.mark.parametrize(
    ("frequency_hz", "resistance_ohm", "reactance_ohm"),
    [(1.499e6, 79.37, 45.33), (12_500, 0.00327, -68_650)],
)
def test_vacuum_meets_nec2(frequency_hz, resistance_ohm, reactance_ohm):
    """From nec2c with 101 segments."""
    result = vlfwf.solve(VACUUM, PAPER_ANTENNA, frequency_hz, 30)
    assert result.resistance_ohm == pytest.approx(resistance_ohm, rel=0.02)
    assert result.reactance_ohm == pytest.approx(reactance_ohm, rel=0.02)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 1e-5])
def test_the_tolerance_is_met_and_reported(tolerance):
    result, finest = (
        vlfwf.solve(PAPER_PLASMA, PAPER_ANTENNA, PAPER_HZ, 20, tolerance=t)
        for t in (tolerance, 1e-6)
    )
    assert abs(impedance(result) / impedance(finest) - 1) < result.relative_error <= tolerance


@pytest.mark.parametrize(("state", "frequency_hz"), [(VACUUM, 2e6), (PAPER_PLASMA, PAPER_HZ)])
def test_a_20_km_wire_converges(state, frequency_hz):
    """In vacuum it is 133 wavelengths long."""
    antenna = vlfwf.Antenna(length_m=20_000, radius_m=1e-3, gap_m=1)
    result, finer = (
        vlfwf.solve(state, antenna, frequency_hz, 30, tolerance=t) for t in (1e-3, 1e-4)
    )
    assert result.status == "ok"
    assert impedance(result) == pytest.approx(impedance(finer), rel=1e-3)


def test_a_coating_with_the_permittivity_of_its_surroundings_changes_little():
    coated = vlfwf.Antenna(
        length_m=100, radius_m=1e-3, coating_radius_m=4e-3, coating_permittivity=1
    )
    bare = vlfwf.Antenna(length_m=100, radius_m=1e-3)
    one, other = (impedance(vlfwf.solve(VACUUM, antenna, 1.2e6, 0)) for antenna in (coated, bare))
    assert one == pytest.approx(other, rel=1e-3)


@pytest.mark.parametrize(
    ("omega", "name"),
    [
        (2e7, "plasma frequency"),
        (7e6, "electron gyrofrequency"),
        (math.hypot(2e7, 7e6), "upper hybrid"),
    ],
)
def test_a_lossless_resonance_is_refused_by_name(omega, name):
    with pytest.raises(vlfwf.ModelError, match=f"no finite answer at the {name}"):
        vlfwf.solve(LOSSLESS, PAPER_ANTENNA, omega / (2 * math.pi), 30)


def test_the_lower_hybrid_resonance_is_refused_by_name():
    state, low, high = plasma(1e11, 4e-5, 0, "O+:1"), 1e3, 2e4
    with pytest.raises(vlfwf.ModelError, match="lower"):
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if cases.medium_of(state, middle).eps1.real < 0 else (low, middle)
            )


@pytest.mark.parametrize("method", ["king", "balmain"])
def test_a_line_on_a_lossless_cone_is_refused_by_name(method):
    cone_deg = 90 - critical_angle_deg(cases.medium_of(LOSSLESS, 3e5))
    with pytest.raises(vlfwf.ModelError, match="resonance cone"):
        vlfwf.solve(LOSSLESS, PAPER_ANTENNA, 3e5, cone_deg, method)


@pytest.mark.parametrize(
    ("state", "length_m", "radius_m", "frequency_hz", "method", "cause"),
    [
        (VACUUM, 100, 1, 3e7, "moments", "not thin in this medium"),
        (VACUUM, 20_000, 0.01, 3e7, "moments", "too long"),
        (PAPER_PLASMA, 1, 0.01, PAPER_HZ, "king", "not thin for king"),
    ],
)
def test_other_limits_are_named(state, length_m, radius_m, frequency_hz, method, cause):
    antenna = vlfwf.Antenna(length_m=length_m, radius_m=radius_m)
    with pytest.raises(vlfwf.ModelError, match=cause):
        vlfwf.solve(state, antenna, frequency_hz, 0, method)


def test_a_case_that_cannot_converge_is_flagged_and_warned_of():
    """A lossless sheath carries thousands of undamped short waves."""
    antenna = vlfwf.Antenna(
        length_m=1800, radius_m=0.06, coating_radius_m=0.28, coating_permittivity=1.16, gap_m=5.6
    )
    with pytest.warns(vlfwf.AccuracyWarning, match="not converged"):
        result = vlfwf.solve(plasma(2.2e10, 0, 0), antenna, 1.05e6, 0)
    assert result.status == "flagged"
    assert result.relative_error > 1e-3


def test_a_negative_resistance_is_never_returned():
    with pytest.raises(vlfwf.ModelError, match="negative resistance"):
        vlfwf.solve(
            PAPER_PLASMA, vlfwf.Antenna(length_m=50, radius_m=0.01), PAPER_HZ, 0.53, "balmain"
        )


def test_balmain_is_flagged_on_a_long_wire():
    with pytest.warns(vlfwf.AccuracyWarning, match="not short"):
        vlfwf.solve(
            PAPER_PLASMA, vlfwf.Antenna(length_m=2000, radius_m=0.01), PAPER_HZ, 45, "balmain"
        )


@pytest.mark.parametrize("method", ["king", "balmain"])
@pytest.mark.parametrize(
    "option",
    [
        {"gap_m": 1},
        {"conductivity_s_per_m": 1e7},
        {"coating_radius_m": 0.02, "coating_permittivity": 2},
    ],
)
def test_a_method_never_ignores_an_option(method, option):
    antenna = vlfwf.Antenna(length_m=100, radius_m=0.01, **option)
    with pytest.raises(vlfwf.InputError, match=f"{method} cannot take .*{next(iter(option))}"):
        vlfwf.solve(PAPER_PLASMA, antenna, PAPER_HZ, 30, method)


@pytest.mark.parametrize("method", ["moments", "king", "balmain"])
def test_every_method_feels_the_ions(method):
    """A short wire feels only ε1 and ε3, so electrons alone can mimic PlasmaPy's values for O+."""
    omega, x = 2 * math.pi * PAPER_HZ, 1 + 7.22346586e5
    mimic = vlfwf.Plasma(
        plasma_frequency_rad_s=omega * math.sqrt(x),
        gyrofrequency_rad_s=omega * math.sqrt(1 + x / (33.8501320 - 1)),
        collision_rate_per_s=0,
    )
    antenna = vlfwf.Antenna(length_m=0.1, radius_m=1e-4)
    with_ions, expected = (
        impedance(vlfwf.solve(state, antenna, PAPER_HZ, 60, method))
        for state in (plasma(1.4e12, 5e-5, 0, {"O+": 1}), mimic)
    )
    assert with_ions == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("frequency_hz", -1),
        ("theta_deg", 181),
        ("theta_deg", math.nan),
        ("method", "nec"),
        ("plasma", {}),
    ],
)
def test_a_bad_argument_is_named(key, value):
    good = {"plasma": PAPER_PLASMA, "antenna": PAPER_ANTENNA, "frequency_hz": 1e4, "theta_deg": 3}
    with pytest.raises(vlfwf.InputError, match=key):
        vlfwf.solve(**good | {key: value})
