"""Computes a stored run again, inline and exactly."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from actors.actor import HUB
from actors.failures import Warn
from actors.job import Job
from actors.output import files
from actors.output.compiles import announcing_compiles
from actors.output.replay_file import read_recording
from actors.output.run_directory import REPLAY, RESULT, SCENARIO, read_result
from actors.result import Result
from actors.runs.launch import RunRequest, load, load_initial, run_job, warm_up
from actors.runs.signals import Interrupt
from actors.scenario.model import Scenario
from actors.scenario.overrides import from_mapping
from actors.scenario.reader import open_scenario
from actors.transport import INLINE, transport_of
from actors.transports.inline import Stuck
from core.errors import InputError


def replay(
    folder: Path,
    instance: Path | None,
    plugins: Sequence[str],
    warn: Warn,
    interrupt: Interrupt,
    show_progress: bool,
) -> tuple[Result, list[str]]:
    """Repeat a stored run. Return the new result, and the fields that differ from the old."""
    if not (folder / RESULT).exists():
        why = "so this is not a run that came to an end"
        raise InputError(f"{folder}: there is no {RESULT}, {why}")
    stored, checksum, versions, _ = read_result(folder)
    lost = [f"colony {each.id}" for each in stored.colonies if each.status == "lost"]
    if lost or stored.stopped_by == "failure":
        why = "what it sent after its last report is not on record"
        cause = f"lost {lost[0]}: {why}" if lost else "failed"
        raise InputError(f"{folder}: cannot replay a run that {cause}")

    document = open_scenario(folder / SCENARIO)
    simulated = transport_of(document.data).simulated
    inline = [] if simulated else from_mapping({"transport": INLINE.name})
    recording = read_recording(folder / REPLAY)
    request = RunRequest(document, inline, instance, plugins, quiet=not show_progress)
    scenario, problem, _ = load(request, warn)
    if problem.checksum != checksum:
        name = scenario.instance if isinstance(scenario.instance, Path) else folder / SCENARIO
        raise InputError(f"{name}: the instance has changed: it is not the one that was run")
    with announcing_compiles(show_progress):
        warm_up(scenario, problem)

    initial = load_initial(scenario, problem, lambda _: None)
    job = Job(scenario, problem, warn, initial, interrupt.requested, show_progress=show_progress)
    if recording.ending.steps and (not simulated or stored.stopped_by == "signal"):
        if set(recording.ending.steps) != {*range(scenario.colonies), *[HUB] * job.has_hub}:
            raise InputError(f"{folder}: {SCENARIO} has other colonies than the run had")
        job = replace(job, recording=recording)
    elif stored.stopped_by == "callback":
        job = replace(job, on_improvement=lambda cost, _: cost == stored.cost)
    causes = _changes_since(versions, scenario, problem.kind)
    try:
        with interrupt.listening():
            result = run_job(job).result
    except Stuck:
        why = causes[0] if causes else "the scenario or a plugin is not the run's"
        raise InputError(f"{folder}: the replay cannot follow the stored run: {why}") from None
    assert result is not None
    ours, theirs = timeless(result.to_dict()), timeless(stored.to_dict())
    if stored.lower_bound is None:  # releases 0.1 and 0.2 stored none
        del ours["lower_bound"]
    differing = [key for key in ours if ours[key] != theirs[key]]
    for cause in causes if differing and not interrupt.requested() else ():
        warn(f"the replay differs, and the likely reason is that {cause}")
    return result, differing


def _changes_since(stored: dict[str, str], scenario: Scenario, kind: str) -> list[str]:
    """Say what has changed since a run was stored, of all that its result depends on."""
    changes, present = [files.changed_method(stored, scenario.revisions(kind))], files.versions()
    for name in ("numpy", "python-sat"):
        if stored.get(name, present[name]) != present[name]:
            changes.append(f"{name} was {stored[name]}, and is now {present[name]}")
    return list(filter(None, changes))


def timeless(fields: dict[str, Any]) -> dict[str, Any]:
    """Return a result's fields without its timings and its folder."""
    return {
        key: list(map(timeless, value)) if key == "colonies" else value
        for key, value in fields.items()
        if not key.endswith("seconds") and key != "out"
    }
