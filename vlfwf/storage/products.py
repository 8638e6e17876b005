"""Which tables and figures suit a study, with their topics and captions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from vlfwf.tables import published

MOST_TOUCHSTONE_FILES = 5000


@dataclass(frozen=True)
class Product:
    topic: str
    title: str
    caption: str


_MARKS = " A hollow mark is a flagged case, and a gap is a flagged or refused one."
FIGURES = {
    "angle": Product(
        "Impedance", "Against angle", "Impedance against the angle to the field." + _MARKS
    ),
    "length": Product("Impedance", "Against length", "Impedance against the length." + _MARKS),
    "frequency": Product(
        "Impedance",
        "Against frequency",
        "Impedance against frequency. Vertical lines mark the plasma's resonances." + _MARKS,
    ),
    "plasmas": Product(
        "Impedance", "By plasma state", "Impedance of each plasma state against its density."
    ),
    "map": Product(
        "Impedance",
        "Angle × length map",
        "Impedance and power over angle and length. Grey cells are flagged or refused.",
    ),
    "current": Product("Current", "Along the wire", "Magnitude and phase of the current."),
    "ground_track": Product("Orbit", "Ground track", "The orbit's steps, coloured by density."),
    "orbit": Product(
        "Orbit", "Against time", "Angle, density, impedance and power round the orbit." + _MARKS
    ),
    "fig3_current": Product(
        "The paper", "Fig. 3: current", "The current on the 100 m wire at the paper's angles."
    ),
    "fig4_impedance": Product(
        "The paper",
        "Fig. 4: impedance",
        "The magnitude of the impedance against angle, with the peak at the resonance cone."
        + _MARKS,
    ),
    "published_evidence": Product(
        "The paper",
        "Where Table 2 may come from",
        "The published impedances beside ours, and against the wavelength squared times the "
        "kernel at zero separation, which they follow.",
    ),
}
TABLES = {
    "summary": Product(
        "Design",
        "Best and worst",
        "The angle and length that give the plasma the most and the least power, at a fixed "
        "voltage and at a fixed current. That power includes collisional heating.",
    ),
    "attitudes": Product(
        "Design",
        "Attitudes compared",
        "For each attitude: mean power, and the range of tuning part, current and voltage that "
        "the target power needs round the orbit.",
    ),
    "waves": Product("Plasma", "Plane waves", "The O- and E-waves along the wire, by eqs. 35-36."),
    "table1": Product("The paper", "Table 1", "Our coefficients of eq. 34, in amperes."),
    "table2": Product(
        "The paper", "Table 2", "Our wavenumbers and impedances, by the paper's method."
    ),
    "table1_comparison": Product(
        "The paper", "Table 1, entry by entry", "Each published coefficient beside ours."
    ),
    "table2_comparison": Product(
        "The paper", "Table 2, entry by entry", "Each published entry beside ours."
    ),
}


def figure_files(study: Mapping[str, Any]) -> list[str]:
    return [f"figures/{name}.{kind}" for name in choose_figures(study) for kind in ("png", "pdf")]


def table_files(study: Mapping[str, Any]) -> list[str]:
    tables = [f"tables/{name}.{kind}" for name in choose_tables(study) for kind in ("csv", "html")]
    return ["summary.txt", *tables]


def notices(study: Mapping[str, Any], cases: int) -> list[str]:
    """What the study will not get."""
    if (sweeps := touchstone_files(study, cases)) <= MOST_TOUCHSTONE_FILES:
        return []
    return [
        f"no Touchstone files: the study has {sweeps:,} frequency sweeps, and they are "
        f"written for at most {MOST_TOUCHSTONE_FILES:,}"
    ]


def choose_figures(study: Mapping[str, Any]) -> list[str]:
    """`study` is the resolved study."""
    angles, lengths = len(study.get("theta_deg", [])), _lengths_of_one_kind(study)
    wanted = {
        "angle": angles > 1,
        "length": lengths > 1,
        "frequency": len(study["frequency_hz"]) > 1,
        "plasmas": len(study.get("plasmas", [])) > 1,
        "map": angles > 1 and lengths > 1,
        "current": True,
    }
    wanted |= dict.fromkeys(["ground_track", "orbit"], "orbit" in study)
    return [name for name in FIGURES if wanted.get(name, published.is_covered_by(study))]


def choose_tables(study: Mapping[str, Any]) -> list[str]:
    wanted = {"summary": True, "waves": True, "attitudes": "orbit" in study}
    return [name for name in TABLES if wanted.get(name, published.is_covered_by(study))]


def touchstone_files(study: Mapping[str, Any], cases: int) -> int:
    """How many frequency sweeps of a fixed wire the study holds."""
    frequencies, metres = len(study["frequency_hz"]), len(study.get("length_m", []))
    lengths = metres + len(study.get("length_wavelengths", []))
    return cases // (frequencies * lengths) * metres if frequencies > 1 else 0


def _lengths_of_one_kind(study: Mapping[str, Any]) -> int:
    return max(len(study.get(kind, [])) for kind in ("length_m", "length_wavelengths"))
