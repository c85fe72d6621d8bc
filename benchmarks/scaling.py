"""Many colonies, the cost of a round, and each topology's traffic beside its formula."""

import asyncio
import os
import time
from functools import partial
from typing import Any

import uvloop

from actors.result import Result
from actors.runs.launch import RunRequest, launch
from actors.runs.signals import Interrupt
from actors.scenario.reader import open_scenario
from actors.transports.children import forked
from benchmarks.measuring import in_turn, show

JNH = {"generate": "jnh", "clauses": 1000}
SOLUTION, TABLE = 13 + 16, 1600  # bytes, for 100 variables
IDLE_ANT = {"ants": 1, "flips": 0, "local_search": "none"}
TRIPS = 10_000

# Messages and bytes in a round, for n colonies of one ant each.
FORMULAS = {
    "independent": lambda n: (0, 0),
    "synchronous": lambda n: (2 * n, n * (SOLUTION + TABLE)),
    "partly_asynchronous": lambda n: (2 * n, n * (2 * SOLUTION + TABLE)),
    "asynchronous": lambda n: (n * (n - 1), n * (n - 1) * SOLUTION),
    "best_exchange": lambda n: (2 * n, 2 * n * SOLUTION),
    "replace_worst": lambda n: (n + 1, (n + 1) * SOLUTION),
    "ring_best": lambda n: (n, n * SOLUTION),
    "ring_migrants": lambda n: (n, n * SOLUTION),
    "ring_best_migrants": lambda n: (n, 2 * n * SOLUTION),
    "matrix_exchange": lambda n: (2 * n, 2 * n * TABLE),
    "hierarchical": lambda n: (n, n * SOLUTION),
    "islands": lambda n: (n, n * SOLUTION),
}


def run(iterations: int, **scenario: Any) -> Result:
    given = {"instance": JNH, "seed": 1, "stop": {"iterations": iterations}} | scenario
    return launch(RunRequest(open_scenario(given)), print, Interrupt())


def microseconds(iterations: int, colonies: int, **scenario: Any) -> float:
    """Of the search, for each colony and iteration."""
    return run(iterations, colonies=colonies, **scenario).seconds * 1e6 / (colonies * iterations)


async def bounce(reads: int, writes: int, serves: bool) -> float:
    loop, reader = asyncio.get_running_loop(), asyncio.StreamReader()
    await loop.connect_read_pipe(
        lambda: asyncio.StreamReaderProtocol(reader), os.fdopen(reads, "rb")
    )
    writer, _ = await loop.connect_write_pipe(asyncio.Protocol, os.fdopen(writes, "wb"))
    began = time.perf_counter()
    if serves:
        writer.write(bytes(40))
    for _ in range(TRIPS):
        writer.write(await reader.readexactly(40))
    await asyncio.sleep(0.01)
    return (time.perf_counter() - began - 0.01) * 1e6 / TRIPS


def bare_round_trip() -> float:
    with forked([lambda reads, writes: uvloop.run(bounce(reads, writes, False))]) as (child,):
        return uvloop.run(bounce(child.reads, child.writes, True))


def round_of(topology: dict[str, Any], colonies: int, rounds: int) -> float:
    """The microseconds that a round adds to an iteration, on pipes."""
    tiny = {"instance": {"generate": "ksat", "variables": 10, "clauses": 99}, "algorithm": IDLE_ANT}
    talking = microseconds(rounds, colonies, topology=topology | {"every": 1}, **tiny)
    return (talking - microseconds(rounds, colonies, **tiny)) * colonies


def main() -> None:
    rows: list[list[object]] = [["µs", "this", "against", "ratio"]]
    for transport, many, iterations in (("pipes", 64, 100), ("inline", 1024, 20)):
        ring = partial(microseconds, transport=transport, topology="ring_migrants")
        large, small = in_turn(3, partial(ring, iterations, many), partial(ring, 400, 8))
        rows.append(
            [f"a colony's iteration on {transport}: {many} and 8", large, small, large / small]
        )
    ours, bare = in_turn(5, partial(round_of, {"name": "ring_migrants"}, 2, TRIPS), bare_round_trip)
    rows.append(["a round on a ring of two, and a bare round trip", ours, bare, ours / bare])
    for name in ("ring_migrants", "asynchronous"):
        rows.append([f"a round of {name} among 64", round_of({"name": name}, 64, 100), "", ""])
    show(rows)

    rows = [["in a round", "colonies", "messages", "formula", "bytes", "formula"]]
    for name, formula in FORMULAS.items():
        topology = {"name": name} | ({} if name in ("independent", "synchronous") else {"every": 1})
        for n in (8, 64, 1024):
            result = run(1, colonies=n, topology=topology, algorithm=IDLE_ANT, transport="inline")
            rows.append([name, n, result.messages, formula(n)[0], result.bytes, formula(n)[1]])
    show(rows)


if __name__ == "__main__":
    main()
