"""Where the workflow is. A wheel carries it inside the package; a checkout has it beside."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
WORKFLOW = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parent
SNAKEFILE = str(WORKFLOW / "Snakefile")
# `vlfwf run` names the study here, since Snakemake's own reader stops at UTF-16.
STUDY_VARIABLE = "VLFWF_STUDY"


def put_checkout_on_path() -> None:
    """A checkout's jobs must run the checkout's code, even if another vlfwf is installed."""
    root, paths = _PACKAGE.parent, os.environ.get("PYTHONPATH", "").split(os.pathsep)
    if (root / "Snakefile").exists() and paths[0] != str(root):
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(root), *paths]))
