"""Write each frequency sweep as a Touchstone 1.1 file: S11 against 50 Ω."""

import json
from pathlib import Path

import pandas as pd

from vlfwf.storage.names import file_name

_REFERENCE_OHM = 50


def write_sweeps(folder: Path, cases: pd.DataFrame) -> None:
    # A length in wavelengths is another wire at each frequency, so it makes no sweep.
    cases = cases[cases["length_wavelengths"].isna() & (cases["status"] != "refused")]
    is_orbit = "attitude" in cases
    folder.mkdir(parents=True, exist_ok=True)
    labels = ["plasma", "method", "attitude" if is_orbit else "theta_deg", "length_m"]
    for (plasma, method, pointing, length_m), sweep in cases.groupby(labels):
        state = file_name(plasma.replace(":", "") if is_orbit else plasma)
        angle = pointing if is_orbit else f"{pointing:.13g}deg"
        path = folder / f"{state}_{method}_{angle}_{length_m:.13g}m.s1p"
        path.write_text(_touchstone(sweep), encoding="utf-8")


def _touchstone(sweep: pd.DataFrame) -> str:
    first = sweep.iloc[0]
    lines = [
        f"! vlfwf, method {first['method']}, plasma {json.dumps(first['plasma'])}",
        f"! {first['length_m']:g} m at {first['theta_deg']:g} degrees to the magnetic field",
        f"# Hz S RI R {_REFERENCE_OHM}",
    ]
    for case in sweep.to_dict("records"):
        # Touchstone takes time as exp(+jωt), as engineers do.
        impedance = complex(case["resistance_ohm"], case["reactance_ohm"])
        s11 = (impedance - _REFERENCE_OHM) / (impedance + _REFERENCE_OHM)
        doubt = f" ! flagged: {case['cause']}" if case["cause"] else ""
        lines.append(f"{case['frequency_hz']!r} {s11.real!r} {s11.imag!r}{doubt}")
    return "\n".join(lines) + "\n"
