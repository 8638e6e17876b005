"""A program as written for vlfwf 0.1, to be run after its study. It prints JSON."""

import dataclasses
import json
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd
import skrf
import xarray as xr

import vlfwf

NUMBERS = [
    *("resistance_ohm", "reactance_ohm", "feed_current_a", "current_moment_a_m"),
    *("effective_length_m", "input_power_w", "wire_loss_w", "plasma_power_w"),
    *("required_current_a", "required_voltage_v", "tuned_voltage_v"),
]
found = {}

plasma = vlfwf.Plasma(
    electron_density_m3=1.4e12, magnetic_field_t=5e-5, collision_rate_per_s=1e3, ions={"O+": 1.0}
)
antenna = vlfwf.Antenna(length_m=100, radius_m=0.01)
for method in ("moments", "king", "balmain"):
    result = vlfwf.solve(plasma, antenna, 12_500, 30, method, tolerance=1e-3, drive_v=3)
    fields = dataclasses.asdict(result)
    found[method] = [*(fields[name] for name in NUMBERS), result.status, result.position_m[0]]
    found[method] += [isinstance(result, vlfwf.Result), abs(result.current_a).max()]
with warnings.catch_warnings():
    warnings.simplefilter("error", vlfwf.AccuracyWarning)
    for length_m, frequency_hz, method in (
        (1e4, 1e4, "balmain"),
        (1, -1, "king"),
        (1, 1e10, "king"),
    ):
        try:
            wire = vlfwf.Antenna(length_m=length_m, radius_m=0.01)
            vlfwf.solve(plasma, wire, frequency_hz=frequency_hz, theta_deg=45, method=method)
        except (vlfwf.AccuracyWarning, vlfwf.InputError, vlfwf.ModelError) as error:
            found.setdefault("errors", []).append(str(error).split(":")[0])

flags = "--electron-density-m3 0 --magnetic-field-t 0 --collision-rate-per-s 0 --length-m 100"
flags += (
    " --radius-m 0.01 --frequency-hz 1.499e6 --theta-deg 0 --drive-v 2 --target-power-w 5 --json"
)
printed = subprocess.check_output([sys.executable, "-m", "vlfwf", "solve", *flags.split()])
found["command"] = [json.loads(printed)[name] for name in NUMBERS]

results = Path("results/released")
table = pd.read_csv(results / "impedance.csv")
for name in ("plasma", "frequency_hz", "theta_deg", "length_m", "status", *NUMBERS):
    found[f"column {name}"] = table[name].tolist()
with xr.open_dataset(results / "impedance.nc") as dataset:
    cell = dataset.sel(plasma="state2", frequency_hz=1e4, length_wavelengths=0.25)
    found["dims"] = list(dataset["resistance_ohm"].dims)
    found["cell"] = [cell[name].item() for name in ("wire_length_m", "theta_deg", "ions")]
with xr.open_dataset(results / "cases.nc") as cases:
    found["current"] = cases["current_a_imag"][:, 10].to_numpy().tolist()
summary = pd.read_csv(results / "tables/summary.csv")
best = summary.query("fixed == 'current' and rank == 'best' and plasma == 'state2'").iloc[0]
found["summary"] = [name in best for name in ("theta_deg", "length_m", "plasma_power_w")]
found["waves"] = pd.read_csv(results / "tables/waves.csv")["e_wavelength_m"].tolist()
sweep = skrf.Network(str(results / "touchstone/state2_moments_20deg_50m.s1p"))
found["touchstone"] = sweep.z.imag.ravel().tolist()
figures = ("length", "frequency", "plasmas", "current")
found["figures"] = [(results / f"figures/{name}.png").exists() for name in figures]
print(json.dumps(found, indent=1))
