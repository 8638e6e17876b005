"""The paper's Tables 1 and 2 by its own method, and each published entry beside ours."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from vlfwf.physics.dielectric import dielectric_tensor, plasma_species
from vlfwf.physics.kernel.hankel import HankelProblem, by_quadrature
from vlfwf.storage.cases import PAPER_TERMS, read_for_cases
from vlfwf.tables import published


def at_paper_angles(cases: pd.DataFrame, method: str = "king") -> pd.DataFrame:
    return cases[(cases["method"] == method) & cases["theta_deg"].isin(published.ANGLES_DEG)]


def table1(cases: pd.DataFrame, cases_path: Path, drive_v: float) -> pd.DataFrame:
    """A_o … C_e for 100 m and 1 V, a row for each angle."""
    king = at_paper_angles(cases)
    rows = king[king["length_m"] == published.LENGTHS_M[-1]]
    terms = read_for_cases(cases_path, "paper_terms_a", rows.index).T / drive_v
    columns = {"theta_deg": rows["theta_deg"].to_numpy()}
    for name, values in zip(PAPER_TERMS, terms, strict=True):
        columns |= {f"Re {name}": values.real, f"Im {name}": values.imag}
    return pd.DataFrame(columns)


def table2(cases: pd.DataFrame) -> pd.DataFrame:
    """The wave entries, and |Z_in| at four lengths in wavelengths, a row for each angle."""
    king = at_paper_angles(cases)
    table = king.drop_duplicates("theta_deg")[["theta_deg", *published.TABLE_2_WAVES]].copy()
    for label, wavelengths in published.WAVELENGTHS.items():
        rows = king[king["length_wavelengths"] == wavelengths]
        magnitude = np.hypot(rows["resistance_ohm"], rows["reactance_ohm"])
        table[impedance_column(label)] = magnitude.where(rows["status"] == "ok").to_numpy()
    return table


def impedance_column(wavelengths: str) -> str:
    return f"abs_z_ohm_at_{wavelengths}_wavelength"


def published_table2() -> dict[str, Sequence[float]]:
    impedances = published.TABLE_2_IMPEDANCE_OHM
    return {**published.TABLE_2_WAVES, **{impedance_column(k): v for k, v in impedances.items()}}


def comparison(ours: pd.DataFrame, printed: Mapping[str, Sequence[float]]) -> pd.DataFrame:
    table = pd.DataFrame(
        [
            {"quantity": name, "theta_deg": angle, "published": value, "computed": computed}
            for name, values in printed.items()
            for angle, value, computed in zip(ours["theta_deg"], values, ours[name], strict=True)
        ]
    )
    return table.assign(published_over_computed=table["published"] / table["computed"])


def source_sample_m(cases: pd.DataFrame) -> np.ndarray:
    """λ_e² |G(s = 0)| at the paper's angles, which the published impedances are proportional to."""
    rows = at_paper_angles(cases).drop_duplicates("theta_deg")
    plasma = rows.iloc[0][["electron_density_m3", "magnetic_field_t", "collision_rate_per_s"]]
    medium = dielectric_tensor(plasma_species(*plasma), published.FREQUENCY_HZ)
    problems = (HankelProblem.of(medium, angle, published.RADIUS_M) for angle in rows["theta_deg"])
    kernel = np.array([by_quadrature(problem, np.zeros(1), order=12)[2, 0] for problem in problems])
    return rows["e_wavelength_m"].to_numpy() ** 2 * np.abs(kernel)
