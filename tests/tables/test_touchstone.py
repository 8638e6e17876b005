"""The files, as scikit-rf reads them back."""

import numpy as np
import pytest
import skrf

from tests.tables.studies import F2, refuse, tabulated
from vlfwf.tables.touchstone import sweep_lines


def read_back(folder, impedance_ohm):
    count = len(impedance_ohm)
    lines = sweep_lines([str(n + 1) for n in range(count)], np.array(impedance_ohm), [""] * count)
    (path := folder / "sweep.s1p").write_text("\n".join(lines) + "\n")
    return skrf.Network(str(path)), lines[-count:]


def test_a_study_with_no_new_sweep_keeps_its_names_and_50_ohm(tmp_path):
    table = tabulated(tmp_path, lambda t: refuse(t, [1]), frequency_hz=[1e4, 2e4, 3e4]).drop(1)
    [path] = (tmp_path / "touchstone").iterdir()
    assert path.name == "f2_balmain_30deg_10m.s1p"
    assert path.read_text().startswith("! vlfwf, method balmain")
    network = skrf.Network(str(path))
    assert list(network.f) == [1e4, 3e4] and (network.z0 == 50).all()
    expected = table["resistance_ohm"] + 1j * table["reactance_ohm"]
    assert network.z[:, 0, 0] == pytest.approx(expected.to_numpy(), rel=1e-9)


def test_each_value_of_a_new_axis_has_its_file(tmp_path):
    plasmas = {"f2": F2 | {"magnetic_field_t": [3e-5, 5e-5]}}
    keys = {"antenna": {"radius_m": [0.001, 0.01]}, "length_wavelengths": 0.01, "plasmas": plasmas}
    table = tabulated(tmp_path, frequency_hz=[1e4, 2e4], **keys).query("length_m == 10")
    assert len(list((tmp_path / "touchstone").iterdir())) == 4
    for (field, radius), sweep in table.groupby(["magnetic_field_t", "radius_m"]):
        name = f"f2_balmain_30deg_10m_magnetic_field_t={field:g}_radius_m={radius:g}.s1p"
        network = skrf.Network(str(tmp_path / "touchstone" / name))
        assert network.z[:, 0, 0].real == pytest.approx(sweep["resistance_ohm"].to_numpy())


def test_another_reference_holds_a_tiny_resistance(tmp_path):
    """A wire of 100 m in vacuum, from 300 Hz up."""
    impedance = [2e-6 - 3e6j, 2e-4 - 3e5j, 2e-2 - 3e4j]
    network, _ = read_back(tmp_path, impedance)
    assert (network.z0 > 50).all()
    assert network.z[:, 0, 0].real == pytest.approx(np.real(impedance), rel=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_a_resistance_reads_back_true_or_its_line_says_so_and_none_is_negative(tmp_path, seed):
    random = np.random.default_rng(seed)
    resistance = 10 ** random.uniform(-14, 4, 200) * (random.random(200) > 0.1)
    reactance = 10 ** random.uniform(-2, seed, 200) * random.choice([-1, 1], 200)
    network, lines = read_back(tmp_path, resistance + 1j * reactance)
    found, is_said = network.z[:, 0, 0], np.array(["resistance lost" in line for line in lines])
    assert (found.real >= 0).all() and 0 < is_said.sum() < 200
    assert found.real[~is_said] == pytest.approx(resistance[~is_said], rel=1e-3, abs=0)
    assert found.imag == pytest.approx(reactance, rel=1e-6)
