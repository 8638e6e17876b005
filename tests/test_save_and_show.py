"""Keeping a sweep, and what a person sees at a prompt."""

import inspect
import pickle
import pydoc
from importlib import metadata

import numpy as np
import pytest
import xarray as xr

import vlfwf
from tests.cases import DATA, PAPER_ANTENNA, PAPER_HZ, PAPER_PLASMA
from vlfwf.cli import main
from vlfwf.storage.datasets import write_dataset

STATE = {"electron_density_m3": [1e11, 1e12], "magnetic_field_t": 5e-5, "collision_rate_per_s": 1e3}


@pytest.fixture(scope="module")
def swept():
    study = {
        "frequency_hz": 12_500,
        "theta_deg": [30, 60],
        "length_m": 20,
        "length_wavelengths": 0.1,
    }
    study |= {"antenna": {"radius_m": 0.01}, "plasmas": {"é <b>": STATE}}
    return vlfwf.sweep(study, currents=True)


@pytest.mark.parametrize(
    "part",
    [
        lambda whole: whole,
        lambda whole: whole.isel(theta_deg=0, length=1).squeeze(),
        lambda whole: whole[["resistance_ohm", "status"]],
        lambda whole: whole.assign(
            admittance=1 / whole["impedance_ohm"], is_ok=whole.status == "ok"
        ),
        lambda whole: whole.assign_coords(theta_deg=np.array(["2020-04-01", "NaT"], "M8[ns]")),
    ],
)
def test_load_reads_back_what_save_wrote(swept, part, tmp_path):
    vlfwf.save(part(swept), tmp_path / "kept.nc")
    xr.testing.assert_identical(vlfwf.load(tmp_path / "kept.nc"), part(swept))


def test_one_variable_is_saved_too_and_any_reader_opens_the_file(swept, tmp_path):
    vlfwf.save(swept["impedance_ohm"], str(path := tmp_path / "z.nc"))
    xr.testing.assert_identical(vlfwf.load(path)["impedance_ohm"], swept["impedance_ohm"])
    with xr.open_dataset(path) as plain:
        np.testing.assert_array_equal(plain["impedance_ohm_imag"], swept["reactance_ohm"])
        assert plain.attrs["format_version"] == swept.attrs["format_version"]


def test_a_failed_save_names_its_cause_and_keeps_the_old_file(swept, tmp_path):
    vlfwf.save(swept, path := tmp_path / "kept.nc")
    with pytest.raises(vlfwf.InputError, match=r"kept\.nc: not written: .*note"):
        vlfwf.save(swept.assign_attrs(note=None), path)
    with pytest.raises(vlfwf.InputError, match="not written: No such file"):
        vlfwf.save(swept, tmp_path / "missing/kept.nc")
    assert list(tmp_path.iterdir()) == [path] and vlfwf.load(path).identical(swept)


def test_the_versions_are_known_and_recorded(swept, capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"vlfwf {vlfwf.__version__}\n"
    assert swept.attrs["vlfwf_version"] == vlfwf.__version__
    for library in ("numpy", "scipy", "ppigrf"):
        assert swept.attrs[f"{library}_version"] == metadata.version(library)


def test_fits_patterns_and_the_ground_record_the_versions_too(tmp_path):
    probe = {"length_m": 2, "radius_m": 0.005, "magnetic_field_t": 4e-5, "theta_deg": 40}
    fits = vlfwf.sweep({"fit": probe | {"sweeps": DATA / "probe.s1p", "method": "balmain"}})
    night = {"altitude_km": 350, "magnetic_field_t": 4.5e-5, "dip_deg": 63}
    plasma = vlfwf.Plasma(profile=DATA / "ground/night.csv", **night)
    result = vlfwf.solve(plasma, PAPER_ANTENNA, PAPER_HZ, 60)
    pattern = result.pattern([30], [0])
    write_dataset(tmp_path / "pattern.nc", pattern.drop_attrs(deep=False), {})
    for dataset in (fits, pattern, vlfwf.load(tmp_path / "pattern.nc"), result.on_ground(0, 60)):
        assert dataset.attrs["scipy_version"] == metadata.version("scipy")


@pytest.mark.parametrize("kind", [vlfwf.Plasma, vlfwf.Antenna, vlfwf.Loop])
def test_help_shows_the_keys_and_not_their_checks(kind):
    signature = inspect.signature(kind)
    assert signature.parameters.keys() == kind.model_fields.keys()
    start = pydoc.plain(pydoc.render_doc(kind)).partition("Method resolution order")[0]
    assert "Annotated" not in start and " at 0x" not in start
    assert all(f"{key}: " in start for key in kind.model_fields)


def test_a_result_prints_as_a_short_table_with_its_inputs():
    result = vlfwf.solve(PAPER_PLASMA, PAPER_ANTENNA, PAPER_HZ, 30, drive_a=0.01)
    rows = {line.split()[-2]: line.split()[-1] for line in repr(result).splitlines()}
    assert len(rows) < 25 and "nan" not in rows.values()
    assert [rows[key] for key in ("length_m", "theta_deg", "drive_a")] == ["100", "30", "0.01"]
    assert float(rows["resistance_ohm"]) == pytest.approx(result.resistance_ohm, rel=1e-5)
    assert result._repr_html_().count("<tr>") == len(rows)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def test_a_name_stays_text_in_a_notebook():
    ions = {"<i>": {"fraction": 1, "mass_u": 16}}
    plasma = vlfwf.Plasma(**STATE | {"electron_density_m3": 1e11}, ions=ions)
    page = vlfwf.solve(plasma, PAPER_ANTENNA, PAPER_HZ, 30)._repr_html_()
    assert "&lt;i&gt;" in page and "<i>" not in page
