"""How often, and how soon, a scenario reaches the proved optima of the 38 jnh instances.

    python -m benchmarks.jnh ring_migrants

A run is stopped at the optimum, which it could not improve on. The rest is the scenario's own.
"""

import argparse

from actors.commands.shell import overrides
from actors.runs.launch import RunRequest, launch
from actors.runs.signals import Interrupt
from actors.scenario.reader import open_scenario
from benchmarks.measuring import proved_optima, show

SEEDS = range(1, 6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    options = parser.parse_args()
    optima = {path: cost for path, cost in proved_optima().items() if path.parent.name == "jnh"}
    times = []
    for path, optimum in optima.items():
        for seed in SEEDS:
            changes = overrides([*options.set, f"seed={seed}", f"stop.cost={optimum}"])
            request = RunRequest(open_scenario(options.scenario), changes, path)
            result = launch(request, print, Interrupt())
            if result.cost == optimum:
                times.append(result.best_seconds)
            else:
                print(f"{path.name}, seed {seed}: {result.cost}, and the optimum is {optimum}")
    reached = f"{len(times)} of {len(optima) * len(SEEDS)}"
    show([["runs that reached the optimum", reached], ["the slowest of them (s)", max(times)]])


if __name__ == "__main__":
    main()
