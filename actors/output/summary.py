"""The closing summary of a run, on one screen."""

import os

from actors.output.terminal import columns, printable
from actors.result import ColonyResult, Result

SHOWN = 8  # colonies
HEADINGS = ["colony", "cost", "evaluations", "migrants sent", "accepted", "computing", "waiting"]
NO_SOLUTION = {
    "infeasible": "infeasible: no assignment satisfies the hard constraints",
    "unknown": "unknown: no assignment that satisfies the hard constraints was found",
}


def summary(result: Result, extra: dict[str, bool], simulated: bool) -> str:
    unit, digits = ("simulated s", 4) if simulated else ("s", 2)
    weight = (
        "" if result.satisfied_weight is None else f"; satisfied weight {result.satisfied_weight}"
    )
    cost = f"{result.cost} ({result.status}{weight})"
    facts = [["cost", NO_SOLUTION.get(result.status, cost)]]
    if bound := open_bound(result):
        facts.append(["lower bound", str(bound)])
    if result.cost is not None:
        when = f"iteration {result.best_iteration:,}, after {result.best_seconds:.{digits}f} {unit}"
        facts.append(["found at", when])
    if result.partial_weight is not None:
        facts.append(["partial", f"the best node satisfied the weight {result.partial_weight}"])
    work = f"{result.evaluations:,} evaluations, {result.flips:,} flips"
    lost = f" ({result.messages_lost:,} lost)" if result.messages_lost else ""
    traffic = f"{result.messages:,} messages{lost}, {result.bytes:,} bytes"
    facts += [
        ["stopped by", f"{result.stopped_by}, at iteration {result.iterations:,}"],
        ["search", f"{result.seconds:.{digits}f} {unit}, {work}"],
        *[["real time", f"{result.wall_seconds:.2f} s"]] * simulated,
        ["exchange", f"{traffic}, {result.migrants_accepted:,} migrants accepted"],
        ["seed", str(result.seed)],
    ]
    if result.out:
        facts.append(["solution", printable(shortest(f"{result.out}/solution.txt"))])
    facts += [[key, "yes" if value else "no"] for key, value in extra.items()]
    table = columns(colony_table(result.colonies[:SHOWN], digits))
    if len(result.colonies) > SHOWN:
        table.append(f"and {len(result.colonies) - SHOWN} more colonies, in result.json")
    return "\n".join([*table, "", *columns(facts, left=2)])


def open_bound(result: Result) -> int | None:
    """Return the lower bound, if it says more than the status does, and more than 0."""
    is_open = result.status in ("feasible", "unknown") and (result.lower_bound or 0) > 0
    return result.lower_bound if is_open else None


def colony_table(
    colonies: list[ColonyResult], digits: int, waiting: bool = True
) -> list[list[str]]:
    rows = [HEADINGS, *(_colony(each, digits) for each in colonies)]
    return [row if waiting else row[:-1] for row in rows]


def shortest(path: object) -> str:
    """Return a path as given or relative to the working directory, whichever is shorter."""
    return min(str(path), os.path.relpath(str(path)), key=len)


def _colony(colony: ColonyResult, digits: int) -> list[str]:
    return [
        f"{colony.id} (lost)" if colony.status == "lost" else str(colony.id),
        "-" if colony.cost is None else str(colony.cost),
        f"{colony.evaluations:,}",
        f"{colony.migrants_sent:,}",
        f"{colony.migrants_accepted:,}",
        f"{colony.compute_seconds:.{digits}f} s",
        f"{colony.wait_seconds:.{digits}f} s",
    ]
