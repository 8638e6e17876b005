"""Removing what an earlier form of the study left, and nothing of the user's own."""

import shutil
from pathlib import Path

from vlfwf.pipeline import products
from vlfwf.pipeline.plan import STAGES, Plan
from vlfwf.storage.atomic import PARTIAL_SUFFIX


def remove_outdated_results(plan: Plan) -> None:
    """Before any job runs, so that a run which then fails leaves no old number in view."""
    finals = plan.final_jobs()
    current = {path for job in finals if job.inputs["stamp"][0].exists() for path in job.outputs}
    ours = {path for job in finals for path in job.outputs}
    ours |= {plan.folder / "orbit.csv", plan.folder / "touchstone"}
    for folder, names, kinds in (
        ("figures", products.FIGURES, ("png", "pdf")),
        ("tables", products.TABLES, ("csv", "html")),
    ):
        ours |= {plan.folder / folder / f"{name}.{kind}" for name in names for kind in kinds}
    stamps = set(plan.folder.glob("stages/stamps/*")) - {job.inputs["stamp"][0] for job in finals}
    for path in [*stamps, *(ours - current), *plan.folder.rglob(f".*{PARTIAL_SUFFIX}")]:
        _remove(path)


def remove_unused_stages(plan: Plan) -> None:
    """After a run that succeeded. Until then, undoing an edit costs nothing."""
    for step in STAGES:
        for pattern in (f"stages/{step}/*.nc", f"logs/{step}/*.log"):
            for path in plan.folder.glob(pattern):
                if path.stem not in plan.jobs[step]:
                    _remove(path)


def closing_lines(plan: Plan) -> str:
    """The first paragraph of the summary: how many cases there are, and how many are not ok."""
    summary = plan.folder / "summary.txt"
    counts = summary.read_text(encoding="utf-8").split("\n\n")[0] if summary.exists() else ""
    return f"{counts}\nResults are in {plan.folder}".strip()


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
