"""The `vlfwf` command: init, run, solve and fit."""

import argparse
import itertools
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from vlfwf.cli import fit as fit_command
from vlfwf.cli.terminal import add_flags, given_keys, print_figures
from vlfwf.errors import InputError, ModelError
from vlfwf.study.antenna import Antenna
from vlfwf.study.case import Case
from vlfwf.study.loop import Loop
from vlfwf.study.plasma import Plasma
from vlfwf.version import VERSION
from vlfwf.workflow.home import SNAKEFILE, STUDY_VARIABLE, WORKFLOW
from vlfwf.workflow.workers import start_first_worker

_DEFAULT_STUDY = Path("study.yaml")
_EXAMPLES = {
    {"config": "paper"}.get(path.stem, path.stem): path
    for path in sorted(WORKFLOW.glob("config/*.yaml"))
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 2 for bad input, and 1 where the model has no answer."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        # All that follows `run` and its study belongs to Snakemake, in its own order.
        if arguments[:1] == ["run"] and arguments[1:2] not in (["-h"], ["--help"]):
            return _run(arguments[1:])
        options = _parser().parse_args(arguments)
        return {"init": _init, "solve": _solve, "fit": fit_command.run}[options.command](options)
    except (InputError, ModelError) as error:
        print(f"vlfwf: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="vlfwf", description="Impedance and radiation of a thin antenna in a cold plasma."
    )
    parser.add_argument("--version", action="version", version=f"vlfwf {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)

    init = commands.add_parser("init", help="write a study to edit")
    init.add_argument(
        "study", nargs="?", type=Path, default=_DEFAULT_STUDY, help="default: study.yaml"
    )
    init.add_argument("--example", choices=_EXAMPLES, default="starter", help="what to start from")

    run = commands.add_parser(
        "run",
        help="run a study; results go under the current folder",
        usage="vlfwf run [STUDY] [snakemake arguments]",
        epilog="Any other argument goes to Snakemake, such as --cores 4, --dry-run, "
        "--config theta_deg=30 or --report report.html.",
    )
    run.add_argument("STUDY", nargs="?", help="default: study.yaml")

    solve = commands.add_parser("solve", help="solve one case", allow_abbrev=False)
    solve.add_argument("--json", action="store_true", help="print JSON")
    add_flags(solve, "plasma", Plasma)
    add_flags(solve, "antenna: a dipole, or a loop", Antenna, Loop)
    add_flags(solve, "case", Case)

    fit = commands.add_parser("fit", help="fit the plasma to a probe's sweep", allow_abbrev=False)
    fit_command.add_arguments(fit)
    return parser


def _init(options: argparse.Namespace) -> int:
    try:
        with options.study.open("xb") as file:
            file.write(_EXAMPLES[options.example].read_bytes())
    except OSError as error:
        raise InputError(f"{options.study}: not written: {error.strerror}") from None
    print(f"Wrote {options.study}. Edit it, then: vlfwf run {options.study}")
    return 0


def _run(arguments: list[str]) -> int:
    position = _study_position(arguments)
    study = _DEFAULT_STUDY if position is None else Path(arguments.pop(position))
    if position is None and not study.exists() and not any("--configfile" in a for a in arguments):
        raise InputError("no study.yaml here: name a study, or write one with `vlfwf init`")
    start_first_worker()
    from snakemake.cli import main as snakemake

    # In this very process, so that on any system Ctrl-C reaches it and its exit code is ours.
    os.environ[STUDY_VARIABLE] = str(study.absolute())
    sys.argv = ["snakemake", "--snakefile", SNAKEFILE, *arguments]
    snakemake(sys.argv[1:])
    return 0


def _study_position(arguments: list[str]) -> int | None:
    """The study comes first, or is a YAML file that no option lays claim to."""
    if arguments and not arguments[0].startswith("-"):
        return 0
    for position, (before, word) in enumerate(itertools.pairwise(arguments), 1):
        is_claimed = "=" in word or before.endswith(("profile", "config", "file", "files"))
        if word.endswith((".yaml", ".yml")) and not is_claimed:
            return position
    return None


def _solve(options: argparse.Namespace) -> int:
    from vlfwf.api.one_case import solve

    keys = given_keys(options, Antenna) | given_keys(options, Loop)
    if "length_m" in keys and keys.keys() & {"loop_diameter_m", "turns"}:
        raise InputError(
            "give --length-m for a dipole, or --loop-diameter-m and --turns for a loop"
        )
    antenna = Loop(**keys) if keys.keys() & {"loop_diameter_m", "turns"} else Antenna(**keys)
    case = Case(**given_keys(options, Case))
    with warnings.catch_warnings(record=True) as caught:
        plasma = Plasma(**given_keys(options, Plasma))
        result = solve(plasma, antenna, **dict(case))
    figures = {k: v for k, v in result.columns.items() if not getattr(v, "ndim", 0)}
    print_figures(figures, (warning.message for warning in caught), options.json)
    return 0
