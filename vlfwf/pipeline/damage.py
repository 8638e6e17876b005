"""Noticing, before Snakemake decides what to run, the files that are not as they were written."""

from vlfwf.pipeline.jobs import Jobs
from vlfwf.storage.owner import Owner


def outdate_damaged_files(jobs: Jobs) -> list[str]:
    """Have their jobs run again, and return notices. A final file itself is left as it is."""
    folder, notices = jobs.folder, []
    for job in jobs.stages():
        path = folder.path / job.outputs[0]
        has_receipt = bool(folder.receipt(job.step, job.key))
        if path.exists() and (not has_receipt or folder.changed_files(job.step, job.key)):
            path.with_suffix(".damaged").touch()
            path.unlink()
            notices.append(f"{path} is damaged, and will be rebuilt")

    for job in jobs.finals():
        if not (stamp := folder.path / job.stamp).exists():
            continue
        present = {name for name in job.outputs if (folder.path / name).exists()}
        # Snakemake itself misses a declared file, and one may be on its way in another run.
        changed = set(folder.changed_files(job.step, job.key)) - (set(job.outputs) - present)
        changed |= present - folder.receipt(job.step, job.key).keys()
        if changed and present:
            stamp.unlink()
            notices += [
                f"{folder.path / name} is missing, damaged or edited, and will be rebuilt"
                for name in sorted(changed)
            ]
    return notices


def stage_files_to_rebuild(jobs: Jobs) -> list[str]:
    """Snakemake would not miss them while the final files stand."""
    names = [job.outputs[0] for job in jobs.stages()]
    return [jobs.path(n) for n in names if (jobs.folder.path / n).with_suffix(".damaged").exists()]


def follow_renamed_study(jobs: Jobs) -> None:
    """Even if nothing is to be done, so that the old name is free for another study."""
    owner = Owner.of(jobs.folder)
    if owner and owner.is_gone(jobs.folder):
        Owner(jobs.owner.file, owner.study).write(jobs.folder)
