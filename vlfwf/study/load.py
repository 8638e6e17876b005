"""From a study file and its overrides to a checked study, and back to plain values."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from vlfwf.errors import InputError
from vlfwf.study.axes import axis_values
from vlfwf.study.checked import KeyProblems
from vlfwf.study.model import Study
from vlfwf.study.plasma_table import read_plasma_table
from vlfwf.study.yaml_file import read_yaml

AXES = ("frequency_hz", "theta_deg", "length_m", "length_wavelengths")


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> tuple[Study, list[str]]:
    """The study, and the notices that the user should see. Raises InputError."""
    notices: list[str] = []
    overrides = overrides or {}
    keys: dict[str, Any] = {"name": path.stem} | read_yaml(path, notices)
    for key, value in overrides.items():
        keys[key] = value if key in AXES else _merged(keys.get(key), value)
    if isinstance(table := keys.get("plasmas"), str):
        folder = Path() if "plasmas" in overrides else path.parent
        keys["plasmas"] = read_plasma_table(folder / Path(table).expanduser(), notices)
    try:
        study = Study(**keys)
    except KeyProblems as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).split("\n"))) from None
    return study, notices + study.notices()


def resolved(study: Study) -> dict[str, Any]:
    """The study with its axes expanded and its defaults written out. It runs as it stands.

    The block size is left out: it changes no result.
    """
    plasmas = {
        name: p.with_defaults() if p.time else p for name, p in sorted(study.plasmas.items())
    }
    orbit = study.orbit and study.orbit.with_defaults()
    study = study.model_copy(update={"plasmas": plasmas, "orbit": orbit})
    plain = study.model_dump(mode="json", exclude_none=True, exclude={*AXES, "block_size"})
    plain |= {axis: axis_values(getattr(study, axis)) for axis in AXES}
    order = ["name", "methods", *AXES, *plain]
    return {key: plain[key] for key in order if plain[key]}


def _merged(base: Any, override: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(override, Mapping)):
        return override
    return base | {key: _merged(base.get(key), value) for key, value in override.items()}
