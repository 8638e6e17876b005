"""A study and a program written against the first release give what they gave then."""

import json
import os
import sys

import pytest

from tests.cases import DATA, ROOT
from tests.workflow.running import run

RELEASED = DATA / "released"


def test_the_released_study_and_program_still_work(tmp_path):
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    run([sys.executable, "-m", "vlfwf", "run", RELEASED / "study.yaml"], tmp_path, env=env)
    found = json.loads(run([sys.executable, RELEASED / "program.py"], tmp_path, env=env).output)
    for name, expected in json.loads((RELEASED / "printed.json").read_text()).items():
        # Each release is within its tolerance, 1e-3 at most, of the converged answer.
        close = [pytest.approx(v, rel=2e-3, abs=0) if type(v) is float else v for v in expected]
        assert found[name] == close, name
