"""What the lab costs a search, how far its page is behind, and how it takes long logs.

    python -m benchmarks.lab [speed] [lag] [logs]

The page is open in a headless Chromium on the same machine, which draws without a graphics card.
"""

import argparse
import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from benchmarks.measuring import in_turn, run_command, run_together, show
from tests.support.commands import events, wait_for
from tests.support.lab import browser, fill, lab, opened, press

DEMO = "ring_migrants"
LENGTHS = {160: 15, 1600: 5}  # iterations, and how often each is timed; the demo has 160
SETTLING_SECONDS = 2.0  # for a browser that has just started
TALKATIVE = {
    "instance": {"generate": "ksat", "variables": 60, "clauses": 600},
    "algorithm": {"name": "acs_flip", "ants": 1, "local_search": "none"},
    "topology": {"name": "ring_migrants", "every": 1, "migrants": 1},
    "transport": "inline",
}
EVENTS = (10**5, 10**6, 4 * 10**6)
RECORD_FRAMES = """element => {
    const chart = getElement(element).chart;
    window.drawn = [];
    chart.on("finished", () => {
        const end = chart.getOption().xAxis[0].max;
        requestAnimationFrame(() => drawn.push([Date.now() / 1000, end]));
    });
}"""


@contextmanager
def demo_on_the_page(iterations: int) -> Iterator[tuple[Any, Path]]:
    """Start the demo from the page. Yield that, and the run's folder."""
    with TemporaryDirectory() as runs, lab(runs) as server, browser() as chromium:
        page = opened(chromium, server.address)
        fill(page, stop__iterations=iterations)
        time.sleep(SETTLING_SECONDS)
        press(page, "Start")
        yield page, next(Path(runs).iterdir())


def result_of(folder: Path) -> dict[str, Any]:
    while not (folder / "result.json").exists():
        time.sleep(0.25)
    return json.loads((folder / "result.json").read_text())


def watched(iterations: int) -> float:
    with demo_on_the_page(iterations) as (_, folder):
        return result_of(folder)["seconds"]


def alone(iterations: int) -> float:
    return run_together(DEMO, {"stop.iterations": iterations})[0]["seconds"]


def speed() -> None:
    rows: list[list[object]] = [["iterations", "alone (s)", "watched (s)", "share of the speed"]]
    for iterations, repeats in LENGTHS.items():
        times = in_turn(repeats, partial(alone, iterations), partial(watched, iterations))
        rows.append([iterations, *times, f"{times[0] / times[1]:.1%}"])
    show(rows)


def lag() -> None:
    """Just before each frame of the cost chart, how old is the first event that it lacks?

    The search is taken to start when its scenario is stored, which is a little early.
    """
    with demo_on_the_page(max(LENGTHS)) as (page, folder):
        wait_for(
            lambda: page.evaluate(
                "getElement(document.querySelector('.nicegui-echart')).chart && 1"
            )
        )
        page.locator(".run .costs .nicegui-echart").evaluate(RECORD_FRAMES)
        result_of(folder)
        time.sleep(SETTLING_SECONDS)
        began = (folder / "scenario.yaml").stat().st_mtime
        logged = [
            (e["iteration"], e["seconds"])
            for e in events(folder)
            if "colony" in e and "iteration" in e
        ]
        lags = []
        for (_, shown), (replaced, _) in pairwise(page.evaluate("drawn")):
            if lacking := [seconds for iteration, seconds in logged if iteration > shown]:
                lags.append(replaced - began - min(lacking))
    show([["frames", "median lag (s)", "greatest (s)"], [len(lags), median(lags), max(lags)]])


def logs() -> None:
    rows: list[list[object]] = [["colonies", "events", "log (MB)", "opens in (s)", "server (MB)"]]
    for colonies in (4, 256):
        for wanted in EVENTS:
            with TemporaryDirectory() as runs:
                stop = {"iterations": wanted // (2 * colonies)}
                settings = TALKATIVE | {"colonies": colonies, "stop": stop}
                subprocess.run(
                    run_command(DEMO, settings, f"{runs}/run"), check=True, capture_output=True
                )
                with (path := Path(runs, "run", "events.jsonl")).open("rb") as log:
                    count = sum(1 for _ in log)
                rows.append([colonies, f"{count:,}", path.stat().st_size // 10**6, *_open(runs)])
    show(rows)


def _open(runs: str) -> tuple[float, int]:
    """Return the time from asking for the page until all is drawn, and the memory then."""
    with lab(runs) as server, browser() as chromium:
        time.sleep(SETTLING_SECONDS)
        began = time.perf_counter()
        page = opened(chromium, server.address)
        page.wait_for_function(
            "/^Finished(?!.*being read)/.test(document.querySelector('.state').textContent)"
        )
        page.evaluate("() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        return time.perf_counter() - began, psutil.Process(
            server.process.pid
        ).memory_info().rss // 10**6


def main() -> None:
    parts = {each.__name__: each for each in (speed, lag, logs)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}")
    chosen = parser.parse_args().parts or list(parts)
    if unknown := set(chosen) - parts.keys():
        parser.error(f"there is no part {unknown.pop()}")
    alone(10)  # so that nothing is compiled later
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()
