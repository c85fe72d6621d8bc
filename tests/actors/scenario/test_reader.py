import json
import re
from pathlib import Path

import pytest

from actors.output.files import as_yaml
from actors.scenario import shipped
from antsat import run, study
from core.errors import InputError
from core.maxsat.local_searches.random_walk import NoSearch
from tests.support.commands import execute
from tests.support.scenarios import read, run_here, small

TEXT = """\
# Un scénario
instance: {generate: ksat, variables: 30}
seed: 3
algorithm:
  name: acs_flip
  rho: 1e-3
topology:
  name: ring_migrants
  every: 5
  migrants: 2
stop: {iterations: 1e2}
"""


def from_text(content, overrides=None, warn=pytest.fail):
    Path("s.yaml").write_bytes(content.encode() if isinstance(content, str) else content)
    return read("s.yaml", overrides, warn)


def test_values_and_defaults():
    scenario = from_text(TEXT)
    algorithm = scenario.algorithms[0]
    assert (algorithm.rho, scenario.stop.iterations, scenario.topology.lag) == (0.001, 100, 0)
    assert (algorithm.ants, algorithm.q0, algorithm.local_search.steps) == (10, 0.9, 30)


@pytest.mark.parametrize(
    "content",
    [
        ("\ufeff" + TEXT).replace("\n", "\r\n"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("latin-1"),
        TEXT.replace("\n  ", "\n\t"),
        TEXT.replace("\n  every", "\n\tevery"),
        TEXT.replace(": ", ":\xa0"),
        TEXT.replace("every: 5", '<<: {every: "5"}'),
    ],
    ids=range(8),
)
def test_however_it_was_saved(content):
    assert from_text(content) == from_text(TEXT)


BOMB = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 9)}]\n"
    for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("every", "evry", ':9: unknown key "evry" in topology ring_migrants; did you mean "every"'),
        ("ring_migrants", "ring_migrant", ':8: unknown topology .*did you mean "ring_migrants"'),
        ("name: ring", "nme: ring", ':8: unknown key "nme" in the topology; did you mean "name"'),
        ("migrants: 2", "every: 2", ':10: repeated key "every", first on line 9'),
        ("every: 5", "every: 0", ":9: every must be a whole number from 1, not 0"),
        ("every: 5", "every: true", ":9: every must be a whole number"),
        ("every: 5", "every: 2.5", ":9: every must be a whole number"),
        ("every: 5", "lag: fre", ':9: lag must be .*did you mean "free"'),
        ("1e-3", ".nan", ":6: rho must be a number from 0 to 1"),
        ("rho: 1e-3", "total_ants: 3", ":6: total_ants is 3, too few"),
        ("rho: 1e-3", "ants: 3\n  total_ants: 9", ":7: give ants or total_ants, not both"),
        ("seed: 3", "colonies: 257", ":3: colonies is 257, and the limit on pipes is 256"),
        ("seed: 3", "seed: [1", ":4: not valid YAML"),
        ("seed: 3", "seed: !!python/object/apply:os.getpid []", ":3: the tag .* is not allowed"),
        ("seed: 3", BOMB, r":\d+: with its aliases"),
        ("seed: 3", "seed: &a [*a]", ":3: this nests past the limit"),
        ("seed: 3", "#" * 2**20, ": the file is larger than the limit"),
        ("{iterations: 1e2}", "{}", ":11: stop needs at least one of iterations"),
        ("{iterations: 1e2}", "100", ":11: stop must be a mapping"),
        ("{generate: ksat, variables: 30}", "gone.cnf", ":2: there is no instance file gone.cnf"),
        ("variables: 30", "variables: 2e8", ":2: variables must be .* to 100,000,000"),
        (TEXT, "", ": a scenario is a mapping"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_name_the_file_the_line_and_the_cause(old, new, message):
    with pytest.raises(InputError) as caught:
        from_text(TEXT.replace(old, new))
    assert re.match(r"s\.yaml" + message, str(caught.value)), caught.value


def test_a_dotted_key_changes_one_value_and_a_mapping_the_whole_block():
    changed = from_text(TEXT, {"topology.lag": 2, "algorithm.local_search.name": "none"})
    assert (changed.topology.lag, changed.topology.every) == (2, 5)
    assert changed.algorithms[0].local_search == NoSearch()
    assert from_text(TEXT, {"topology": {"name": "ring_migrants"}}).topology.every == 10


@pytest.mark.parametrize("key", ["topology.name", "topology"])
def test_a_new_name_keeps_what_it_can_and_says_what_it_drops(key):
    warnings = []
    topology = from_text(TEXT, {key: "asynchronous"}, warnings.append).topology
    assert (topology.name, topology.every) == ("asynchronous", 5)
    assert warnings == [f"overrides['{key}']: dropped migrants, which asynchronous lacks"]


def test_a_bad_override_is_blamed_and_not_the_file():
    with pytest.raises(InputError, match=r"^overrides\['topology.every'\]: every must be"):
        from_text(TEXT, {"topology.every": -1})


def test_a_list_of_algorithms_is_dealt_in_turn():
    listed = small(colonies=5, algorithm=[{"total_ants": 7}, {"ants": 1}])
    dealt = read(listed, {"algorithm.q0": 0.5, "algorithm.1.total_ants": 8}).colony_algorithms
    assert [(each.ants, each.q0) for each in dealt] == [(n, 0.5) for n in (3, 4, 2, 4, 2)]
    with pytest.raises(InputError, match="one table for all"):
        read(listed, {"topology": {"name": "synchronous"}})


def test_an_instance_is_relative_to_its_scenario():
    Path("study/data").mkdir(parents=True)
    Path("study/data/f.cnf").touch()
    for written in ("data/f.cnf", r"data\f.cnf"):
        Path("study/s.yaml").write_text(f"instance: {written}")
        assert read("study/s.yaml").instance == Path("study/data/f.cnf")


@pytest.mark.parametrize("name", shipped.names(shipped.SCENARIOS))
def test_shipped_scenarios_resolve_to_themselves(name):
    scenario = read(name, warn=pytest.fail)
    assert from_text(as_yaml(scenario.resolved())) == scenario


def test_a_run_that_cannot_fit_is_refused():
    scenario = small(colonies=4000, algorithm={"ants": 10**6})
    scenario["instance"] = {"generate": "ksat", "variables": 20_000}
    with pytest.raises(InputError, match="GB of memory"):
        run_here(scenario)


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({"topology.lag": "5ms"}, "iterations until a message is taken in; with free, no"),
        ({"topology.lag": "fre"}, 'did you mean "free"?'),
        ({"topology": "torus"}, "write {name: islands, graph: torus}"),
    ],
)
def test_a_near_miss_gets_advice_that_would_work(changes, ending):
    with pytest.raises(InputError) as caught:
        read("ring_best", changes)
    assert ending in str(caught.value)
    assert "choose from" not in str(caught.value)


def test_a_choice_may_be_in_any_letter_case():
    lower = {
        "instance": {"generate": "ksat"},
        "algorithm": {"name": "max_min", "local_search": "descent"},
        "topology": {"name": "islands", "graph": "torus", "lag": "free"},
        "transport": "simulated",
        "cluster": "ethernet",
        "on_failure": "abort",
    }
    capitals = json.loads(re.sub(r': "\w+', lambda word: word[0].title(), json.dumps(lower)))
    assert capitals["transport"] == "Simulated"
    changes = {"seed": 1, "cluster.loss": 0.5, "algorithm.local_search.steps": 3}
    assert read(capitals, changes) == read(lower, changes)
    assert read("ring_migrants", {"topology": "Asynchronous"}).topology.name == "asynchronous"


def test_the_transport_is_known_in_any_letter_case_before_the_scenario_is_read():
    Path("s.yaml").write_text(as_yaml(small(transport="SIMULATED")))
    assert "simulated" in execute("run", "s.yaml").stdout
    assert [row["transport"] for row in study({"scenario": "s.yaml", "seeds": 1})] == ["simulated"]
    with pytest.raises(InputError, match="under mpiexec"):
        run(small(transport="MPI"))
