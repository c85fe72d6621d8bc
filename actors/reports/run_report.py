"""The report of a run."""

from itertools import chain
from pathlib import Path

from actors.output import summary
from actors.output.repeating import repeating_command
from actors.output.run_directory import EVENTS, RESULT, SCENARIO, SERIES, SOLUTION, read_result
from actors.output.series_file import read_series
from actors.output.stored_scenarios import stored_scenario
from actors.reports.facts import run_facts
from actors.reports.page import Report, write_page
from actors.reports.run_figures import RunFigures
from actors.reports.run_log import RunLog
from actors.reports.solution_figures import solution_charts
from actors.reports.table import Table
from actors.result import Result
from actors.transport import transport_of
from core.errors import InputError


def report_run(folder: Path) -> Report:
    result, _, versions, plugins = read_result(folder)
    scenario, log = stored_scenario(folder / SCENARIO), RunLog(folder, result)
    cautions = [f"colony {each.id} was lost" for each in result.colonies if each.status == "lost"]
    cautions += [] if log.complete else ["the event log is incomplete, and so are the figures"]
    transport = transport_of(scenario)
    inline, simulated = transport.takes_turns, transport.simulated
    command = repeating_command(folder, scenario, result.stopped_by, plugins, whole=not cautions)
    try:
        series = read_series(folder / SERIES)
    except InputError as error:
        series = {}
        cautions.append(f"{error}; no series is drawn")
    colonies = summary.colony_table(result.colonies, 4 if simulated else 2, waiting=not inline)
    title = "Colonies, in simulated time" if simulated else "Colonies"
    content = Report(
        f"Run: {folder.absolute().name}",
        _headline(result, simulated),
        _notes(result, log, inline),
        cautions,
        [],
        run_facts(scenario, versions),
        command,
        [Table(title, colonies, 0, len(result.colonies) > 12)],
        [SOLUTION, RESULT, SCENARIO, EVENTS, *[SERIES] * bool(series)],
    )
    kinds = {key.partition(" on ")[2] for key in versions}
    figures = RunFigures(log, scenario, kinds)
    charts = chain(solution_charts(folder, result), figures.charts(), figures.series_charts(series))
    write_page(folder, content, charts)
    return content


def _headline(result: Result, simulated: bool) -> list[str]:
    found = f"The result is {summary.NO_SOLUTION.get(result.status)}."
    if result.cost is not None:
        proof = ", which is optimal," if result.status == "optimal" else ""
        when = f"iteration {result.best_iteration:,} of {result.iterations:,}"
        found = f"The run reached the cost {result.cost:,}{proof} at {when}."
    if bound := summary.open_bound(result):
        found += f" No solution costs less than {bound:,}."
    time = f"{result.seconds:.3g} s" + " of simulated time" * simulated
    return [found, f"It was stopped by {result.stopped_by}, after {time}."]


def _notes(result: Result, log: RunLog, inline: bool) -> list[str]:
    if len(result.colonies) == 1:
        return []
    waiting = sum(each.wait_seconds for each in result.colonies)
    busy = sum(each.compute_seconds for each in result.colonies)
    time = f"They waited for {waiting / (waiting + busy or 1):.0%} of their time."
    traffic = (
        f"sent {result.messages:,} messages, and accepted {result.migrants_accepted:,} migrants"
    )
    return [
        *(
            [f"Colony {log.winner} was the first with the best solution."]
            if log.events["improved"]
            else []
        ),
        f"The colonies {traffic}.",
        *[f"{result.messages_lost:,} of the messages were lost."] * bool(result.messages_lost),
        "They took turns in one process, so the time is that of all together." if inline else time,
    ]
