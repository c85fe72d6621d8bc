"""The command line of `python -m actors.study`."""

import argparse
import sys
from contextlib import redirect_stdout
from pathlib import Path

from actors.commands import shell
from actors.commands.report import report
from actors.output import terminal
from actors.runs.signals import Interrupt, exit_on_signals
from actors.transports import ranks


def parser() -> shell.Parser:
    parser = shell.Parser("study", "Compare variants of a scenario over instances and seeds.")
    add = parser.add_argument
    add("study", metavar="STUDY", help="a YAML file, or a shipped study's name")
    paths = "files, folders or globs"
    add("--instances", nargs="+", action="extend", default=[], metavar="PATH", help=paths)
    parser.add_settings("seeds=5 or stop.iterations=80")
    add("--out", type=Path, metavar="DIR", help="the study directory; by default new, in studies/")
    add("--jobs", type=int, metavar="N", help="trials at once; by default one for each core")
    add("--resume", action="store_true", help="run only the trials that --out still lacks")
    again = "with --resume: run these variants' trials again, and keep the others"
    add("--redo", nargs="+", action="extend", default=[], metavar="VARIANT", help=again)
    return parser


def main(arguments: list[str]) -> int:
    options = parser().parse_args(arguments)
    if ranks.mpi_launch()[1] == 1:
        return _study(options, None)

    from actors.studies.running import mpi

    with ranks.joined() as comm:
        return _study(options, comm) if comm.rank == 0 else mpi.serve(comm)


def _study(options: argparse.Namespace, comm: ranks.Communicator | None) -> int:
    from actors.studies.running.runner import StudyRequest, run_study

    request = StudyRequest(
        options.study,
        shell.overrides(options.set),
        options.instances,
        options.plugin,
        options.out,
        options.jobs,
        options.resume,
        options.redo,
        as_command=True,
        comm=comm,
    )
    interrupt = Interrupt()
    with redirect_stdout(sys.stderr):
        outcome = run_study(request, terminal.warn, interrupt)
    assert outcome.folder is not None
    if interrupt.signal:
        terminal.warn(f"interrupted; to go on, add --resume --out {outcome.folder}")
        return 128 + interrupt.signal
    exit_on_signals()  # every trial is on disk
    report(outcome.folder)
    if outcome.failures:
        again = "the same --redo" if options.redo else "--resume"
        terminal.fail(f"{outcome.failures} of the trials failed; {again} tries them again")
    return shell.FAILURE if outcome.failures else shell.FINISHED
