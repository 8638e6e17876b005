"""Which jobs an edit reruns. A job reruns just when its key is new; tests/workflow shows that."""

import subprocess
import sys

import pytest

from tests.cases import ROOT
from vlfwf.pipeline.blocks import partition
from vlfwf.pipeline.plan import STAGES, Plan
from vlfwf.study.model import Study


def state(density_m3):
    return {
        "electron_density_m3": density_m3,
        "magnetic_field_t": 5e-5,
        "collision_rate_per_s": 1e3,
    }


KEYS = {
    "name": "edits",
    "frequency_hz": 12_500,
    "theta_deg": list(range(0, 90, 3)),
    "length_m": [50, 100],
    "antenna": {"radius_m": 0.01},
    "plasmas": {f"state{n}": state(n * 1e11) for n in range(1, 11)},
}


def plan(size=64, **keys):
    return Plan(Study(**KEYS | keys), size)


def new_jobs(before, after):
    return [len(after.jobs[step].keys() - before.jobs[step].keys()) for step in STAGES]


def test_order_and_spelling_change_nothing():
    respelt = plan(
        frequency_hz="1.25e4",
        theta_deg={"start": "00", "stop": 87, "step": "6/2"},
        length_m=["100.0", "050"],
        plasmas=dict(reversed(KEYS["plasmas"].items())),
    )
    assert respelt.jobs == plan().jobs


@pytest.mark.parametrize(
    ("edit", "blocks"),
    [
        ({"length_m": [50, 70, 100]}, [0, 0, 1, 1, 1]),
        ({"length_m": [50, 200]}, [0, 1, 1, 1, 1]),
        ({"drive_v": 2}, [0, 0, 0, 1, 1]),
        ({"target_power_w": 2}, [0, 0, 0, 0, 1]),
        ({"antenna": {"radius_m": 0.01, "conductivity_s_per_m": 1e7}}, [0, 0, 1, 1, 1]),
        ({"methods": ["moments", "balmain"]}, [0, 0, 1, 1, 1]),
    ],
)
def test_a_setting_reruns_its_own_stage_and_those_after(edit, blocks):
    count = len(plan().jobs["dielectric"])
    assert new_jobs(plan(), plan(**edit)) == [count * each for each in blocks]


def test_an_edited_or_added_plasma_reruns_only_its_block():
    assert len(plan().jobs["dielectric"]) >= 5
    assert new_jobs(plan(), plan(plasmas=KEYS["plasmas"] | {"state3": state(1)})) == [1] * 5
    # A block that overflows splits in two.
    assert new_jobs(plan(), plan(plasmas=KEYS["plasmas"] | {"new": state(1)})) in ([1] * 5, [2] * 5)


def test_one_more_angle_reruns_one_block_of_many():
    one = {"plasmas": {"f2": state(1e12)}}
    before, after = plan(8, **one), plan(8, **one, theta_deg=[1, *KEYS["theta_deg"]])
    assert len(before.jobs["dielectric"]) >= 4
    assert new_jobs(before, after) == [1] * 5


@pytest.mark.parametrize("size", [1, 3, 16])
def test_other_blocks_never_shift(size):
    keys, before = [], set()
    for number in range(200):
        keys.append((f"plasma{number % 7}", number))
        after = {tuple(block) for block in partition(keys, size)}
        assert sorted(key for block in after for key in block) == sorted(keys)
        assert max(map(len, after)) <= size
        assert len(before - after) <= 1 and len(after - before) <= 2
        before = after


def test_a_block_size_of_one_makes_a_job_a_case():
    single = plan(1, theta_deg=[10, 20])
    assert [len(single.jobs[step]) for step in STAGES] == [20, 20, 40, 40, 40]


def test_planning_never_imports_numpy():
    code = "import sys, vlfwf.pipeline.launch, vlfwf.pipeline.tidy; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "False\n"
