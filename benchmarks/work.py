"""Units of work a second of every shipped algorithm, on small and large instances, over RATE.

A simulated clock is right for an algorithm where this is 1. Name algorithms to measure only those.
"""

import sys
from statistics import median

from actors.job import Job
from actors.runs.calibration import measured_rate
from actors.scenario.catalog import applies, load_catalog
from actors.scenario.document import from_python
from actors.scenario.reader import Builder
from actors.transport import INLINE
from benchmarks.measuring import instances, show
from core.instances import load_problem
from core.maxsat.generators import Jnh, KSat, MaxCut
from core.problem import MAX_SAT
from core.searcher import Algorithm, LocalSearch
from core.wcsp.generators import Celar
from core.work import RATE

INSTANCES = {
    "jnh, 100": Jnh(clauses=1000),
    "3-SAT, 300": KSat(variables=300),
    "cut, 2,000": MaxCut(variables=2000),
    "3-SAT, 30,000": KSat(variables=30_000),
    "CSP, 80": Celar(links=80, neighbours=16),
    "CSP, 900": Celar(links=900, neighbours=16),
}
PUBLIC = {
    "timetable": "applications/timetable-comp04.wcnf.xz",
    "set cover": "applications/cover-rail516.wcnf.xz",
    "scen06": "celar/scen06",
}
SECONDS, REPEATS = 0.3, 3


def main() -> None:
    catalog = load_catalog()
    blocks = {
        name: {"name": name} for name, each in catalog[Algorithm].items() if each.takes(MAX_SAT)
    }
    for search in (name for name, each in catalog[LocalSearch].items() if each.takes(MAX_SAT)):
        blocks[f"max_min with {search}"] = {"name": "max_min", "local_search": search}
    sources = INSTANCES | {name: instances() / file for name, file in PUBLIC.items()}
    problems = [load_problem(each, print) for each in sources.values()]
    rows, ratios = [["algorithm", *sources]], []
    for name in sys.argv[1:] or blocks:
        scenario = Builder(from_python({"algorithm": blocks[name]}, name), catalog).scenario(Jnh())
        (algorithm,), cells = scenario.algorithms, []
        for problem in problems:
            parts = (algorithm, getattr(algorithm, "local_search", algorithm))
            if all(applies(type(each), problem.kind) for each in parts if hasattr(each, "name")):
                job = Job(scenario, problem, print)
                rates = (measured_rate(job, INLINE, SECONDS) for _ in range(REPEATS))
                ratios.append(median(rates) / RATE)
                cells.append(ratios[-1])
            else:
                cells.append("-")
        rows.append([name, *cells])
    show(rows)
    within = sum(0.5 <= each <= 2 for each in ratios)
    print(f"{within} of {len(ratios)} within a factor of 2; ", end="")
    print(f"least {min(ratios):.2f}, median {median(ratios):.2f}, greatest {max(ratios):.2f}")


if __name__ == "__main__":
    main()
