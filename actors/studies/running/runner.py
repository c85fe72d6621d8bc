"""From a request to a finished study."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from actors.failures import Warn
from actors.output import files, terminal
from actors.output.compiles import announcing_compiles
from actors.output.progress import showing_progress
from actors.runs.launch import cores_for
from actors.runs.signals import Interrupt
from actors.scenario.cautions import too_few_cores
from actors.scenario.overrides import Override
from actors.scenario.plugins import Plugin
from actors.scenario.reader import Source
from actors.studies import directory as directories
from actors.studies.configurations import named
from actors.studies.directory import StudyDirectory
from actors.studies.plan import Plan, Trial
from actors.studies.records import Record
from actors.studies.rows import Rows
from actors.studies.running.mpi import Ranks
from actors.studies.running.planner import Planner
from actors.studies.running.pool import Pool
from actors.transports.ranks import Communicator
from core import limits, machine
from core.errors import InputError, listing

FAILURES_SHOWN = 5


@dataclass(frozen=True)
class StudyRequest:
    source: Source
    overrides: Sequence[Override] = ()
    instances: Sequence[Any] = ()
    plugins: Sequence[Plugin] = ()
    out: Path | None = None
    jobs: int | None = None
    resume: bool = False
    redo: Sequence[str] = ()  # variants whose finished trials are run again
    as_command: bool = False  # show progress, and without `out` use a new folder under studies/
    comm: Communicator | None = None  # only under MPI


class Outcome(NamedTuple):
    plan: Plan
    folder: Path | None
    records: list[Record]  # only if there is no folder to hold them
    failures: int

    def rows(self) -> list[dict[str, Any]]:
        """Return the rows of `trials.csv`, in its order."""
        return Rows(self.plan.manifest, self._records()).trials(self._records())

    def _records(self) -> Iterable[Record]:
        return directories.read_records(self.folder) if self.folder else self.records


def run_study(request: StudyRequest, warn: Warn, interrupt: Interrupt) -> Outcome:
    jobs, most = machine.usable_cores() if request.jobs is None else request.jobs, limits.JOBS
    if not 1 <= jobs <= most:
        raise InputError(f"jobs must be from 1 to {most}, not {jobs}")
    if request.resume and request.out is None:
        raise InputError("--resume needs --out, to name the folder of the study")
    if request.redo and not request.resume:
        raise InputError("--redo needs --resume and --out, to name the folder of the study")
    stored = set()
    if request.out and request.resume and (request.out / directories.MANIFEST).exists():
        stored = {each.variant for each in directories.read_manifest(request.out).configurations}
    elif request.out:
        directories.refuse_if_taken(request.out)
    with announcing_compiles():
        inputs = request.source, request.overrides, request.instances, request.plugins
        plan = Planner(*inputs, warn).plan(stored)

    folder = request.out
    redo = {each.label for each in named(request.redo, plan.manifest.configurations)}
    if folder is None and request.as_command:
        folder = files.claim_new(Path("studies"), plan.manifest.title, directories.LOCK)
    directory = StudyDirectory(folder, plan, redo) if folder else None
    records: list[Record] = []
    failures = 0
    with interrupt.listening(), directory.opened() if directory else nullcontext():
        finished = directory.finished if directory else set()
        missing = [trial for trial in plan.trials() if plan.key(trial) not in finished]
        if directory and directory.taken_over:
            kept = f"{directory.taken_over:,} of the new trials are kept from an unfinished --redo"
            warn(f"{kept}; to run those again too, delete {directory.path / directories.PENDING}")
        timed = [cell.scenario for cell in plan.cells if cell.timed]
        for crowded in dict.fromkeys(too_few_cores(s.colonies, cores_for(s)) for s in timed):
            if crowded:
                warn(crowded)
        if request.as_command:
            terminal.say(f"running {len(missing):,} of {len(plan):,} trials into {folder}")
        with showing_progress(len(finished), len(plan), "trials", request.as_command) as advance:
            for record in _run(plan, missing, jobs, request.comm, interrupt):
                (directory.add if directory else records.append)(record)
                advance()
                failures += record.error is not None
                if record.error and failures <= FAILURES_SHOWN:
                    trial = f"{record.label} on {record.instance} with seed {record.seed}"
                    warn(f"the trial {trial} failed: {record.error}")
    if directory and directory.replacing:
        whose = listing(sorted(directory.replacing))
        warn(f"the old trials of {whose} stay, until the same --redo has finished all new ones")
    return Outcome(plan, folder, records, failures)


def _run(
    plan: Plan, trials: list[Trial], jobs: int, comm: Communicator | None, interrupt: Interrupt
) -> Iterator[Record]:
    """Run the trials that can share the machine first, and then the others, one at a time."""
    shared = [trial for trial in trials if not plan.cells[trial.cell].runs_alone]
    alone = [trial for trial in trials if plan.cells[trial.cell].runs_alone]
    yield from (Ranks(plan, shared, comm) if comm else Pool(plan, shared, jobs)).records(interrupt)
    yield from Pool(plan, alone, 1).records(interrupt)
