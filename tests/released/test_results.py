"""A seed keeps its result: every shipped scenario, algorithm and local search against a record.

Only `guided` and `adaptive` may change. `python -m tests.released.test_results guided` records one.
"""

import json
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from actors.scenario import shipped
from tests.support.scenarios import SMALL, run_here, small

RECORD = Path(__file__).with_name("results.json")
FIELDS = ("cost", "best_iteration", "evaluations", "flips", "bytes", "migrants_accepted")

ON_BOTH = "annealing branch_and_bound guided lds lns_greedy lns_lds max_min vns_lds"
ON_FORMULAS = """acs_build acs_flip ant_system elitist rank value_probability bso bso_dynamic
genetic grasp johnson random gsat walksat tabu scatter_search breadth_first depth_first
uniform_cost greedy a_star davis_putnam"""
LINKS = {"generate": "celar", "links": 80, "neighbours": 16}


def short(instance, algorithm, topology="ring_migrants"):
    exchange = {"every": 2, "migrants": 3} if topology == "ring_migrants" else {}
    return small(
        instance=instance,
        algorithm=algorithm,
        topology={"name": topology} | exchange,
        stop={"iterations": 8},
    )


def restarting(instance):
    ants = {"name": "max_min", "ants": 3, "rho": 0.5, "patience": 2}
    return short(instance, ants) | {"stop": {"iterations": 200}}


CASES = {name: name for name in shipped.names(shipped.SCENARIOS)}
CASES |= {f"formula {name}": short(SMALL, name) for name in f"{ON_FORMULAS} {ON_BOTH}".split()}
CASES |= {f"wcsp {name}": short(LINKS, name) for name in ON_BOTH.split()}
for kind, instance in (("formula", SMALL), ("wcsp", LINKS)):
    CASES[f"{kind} max_min restarts"] = restarting(instance)
    for name in ("max_min", "guided"):
        CASES[f"{kind} {name} synchronous"] = short(instance, name, "synchronous")
    for name in ("annealing", "descent"):
        CASES[f"{kind} max_min with {name}"] = short(
            instance, {"name": "max_min", "ants": 2, "local_search": name}
        )
for generator, size in (("cities", 150), ("facilities", 25)):
    for name in ("ant_system", "elitist", "rank", "max_min", "acs"):
        instance = {"generate": generator, generator: size}
        CASES[f"{generator} {name}"] = short(instance, {"name": name, "ants": 3})


def outcome(case):
    result = run_here(CASES[case])
    found = json.dumps([result.assignment, [colony.cost for colony in result.colonies]])
    return [*(result[field] for field in FIELDS), sha256(found.encode()).hexdigest()[:16]]


@pytest.mark.parametrize("case", CASES)
def test_the_result_is_the_recorded_one(case):
    assert outcome(case) == json.loads(RECORD.read_text())[case]


if __name__ == "__main__":
    record = json.loads(RECORD.read_text())
    record |= {case: outcome(case) for case in CASES if sys.argv[1] in case}
    lines = (f"  {json.dumps(case)}: {json.dumps(record[case])}" for case in CASES)
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
