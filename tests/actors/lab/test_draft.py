"""The form's draft says what the command line says."""

import os
import shutil
from pathlib import Path

import pytest

from actors.commands import run, shell
from actors.lab.draft import Draft
from actors.lab.fields import A_FILE
from actors.scenario import shipped
from actors.scenario.catalog import load_catalog
from actors.scenario.plugins import read_plugins
from actors.scenario.reader import open_scenario, read_scenario
from core.errors import InputError
from core.parameters import declarations
from tests.support.commands import INPUTS
from tests.support.examples import grid_of_cities


def drafted(plugins=(), **values):
    draft = Draft(load_catalog(read_plugins(plugins)))
    return changed(draft, **values)


def changed(draft, **values):
    for key, text in values.items():
        key = key.replace("__", ".")
        assert key in fields(draft)
        draft.set(key, str(text))
    return draft


def fields(draft):
    return {each.key: each for each in draft.checked.fields}


def as_the_command_reads(words):
    options = run.parser().parse_args(words)
    changes = shell.overrides(options.set)
    document = open_scenario(options.scenario)
    return read_scenario(document, changes, load_catalog(), pytest.fail, options.instance)


def assert_agrees(draft):
    assert not draft.checked.errors
    scenario = as_the_command_reads(draft.checked.commands[0])
    assert scenario.resolved() == draft.checked.scenario.resolved()


@pytest.mark.parametrize("name", shipped.names(shipped.SCENARIOS))
def test_typing_what_a_field_shows_changes_nothing(name):
    draft = drafted(scenario=name)
    assert draft.checked.commands == ([name],)
    before = draft.checked.scenario
    for field in draft.checked.fields:
        if not field.selector and field.text and field.key != "scenario":
            draft.set(field.key, field.text)
    assert draft.checked.scenario == before
    assert_agrees(draft)


@pytest.mark.parametrize("generator", ["ksat", "celar", "cities", "facilities"])
def test_every_choice_on_offer_fits_the_instance_and_shows_its_parameters(generator):
    draft = drafted(instance=generator)
    kind = {"ksat": "MAX-SAT", "celar": "weighted CSP", "cities": "travelling salesman"}
    for key in ("algorithm", "topology"):
        for name in fields(draft)[key].options:
            other = changed(draft.copy(), **{key: name})
            assert_agrees(other)
            scenario = other.checked.scenario
            assert not scenario.algorithms[0].misfit(kind.get(generator, "quadratic assignment"))
            chosen = scenario.topology if key == "topology" else scenario.algorithms[0]
            assert {f"{key}.{each}" for each in declarations(type(chosen))} <= fields(other).keys()


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("topology.every", "often"),
        ("topology.lag", "fre"),
        ("colonies", "0"),
        ("colonies", "300"),
        ("algorithm.ants", "[1"),
        ("algorithm.local_search.steps", "1,5"),
        ("instance.variables", "-3"),
        ("stop.iterations", ""),
        ("stop.seconds", "5 s"),
        ("seed", "!!python/object:os.system x"),
    ],
)
def test_a_wrong_value_is_explained_at_its_field_as_by_the_command(key, text):
    draft = drafted(**{key: text})
    with pytest.raises(InputError) as refusal:
        as_the_command_reads(["ring_migrants", "--set", f"{key}={text}"])
    assert list(draft.checked.errors) == [key]
    assert str(refusal.value).endswith(f": {draft.checked.errors[key]}")
    assert fields(draft)[key].text == text and not draft.checked.commands


def test_several_wrong_values_are_explained_at_once():
    draft = drafted(topology__every=0, colonies="x", runs=0, algorithm__ants=7)
    assert draft.checked.errors.keys() == {"topology.every", "colonies", "runs"}


def test_a_clash_is_blamed_on_the_field_that_made_it():
    errors = drafted(scenario="mixed_ring", stop__iterations=9, colonies=2, seed=3).checked.errors
    assert errors == {"colonies": "there are 4 algorithms for 2 colonies"}


def test_a_new_choice_keeps_the_typed_values_that_it_has():
    draft = drafted(topology__every=3, topology__migrants=1, topology="ring_best")
    settings = ["--set", "topology={name: ring_best}", "--set", "topology.every=3"]
    assert draft.checked.commands == (["ring_migrants", *settings],)


def test_the_later_of_two_exclusive_values_holds():
    draft = drafted(algorithm__ants=3, algorithm__total_ants=20)
    assert (fields(draft)["algorithm.ants"].text, fields(draft)["algorithm.total_ants"].text) == (
        "",
        "20",
    )
    assert_agrees(draft)


def test_a_cluster_has_fields_only_while_it_is_simulated():
    draft = drafted(transport="simulated", cluster__latency=0.01)
    assert draft.checked.scenario.cluster.latency == 0.01
    assert changed(draft, transport="inline").checked.scenario.cluster is None


def test_repeats_take_the_next_seeds_and_a_drawn_seed_is_in_the_command():
    draft = drafted(seed="", runs=1)
    seed = draft.checked.scenario.seed
    draft.reread()
    assert draft.checked.commands == (["ring_migrants", "--seed", str(seed)],)
    assert [each[-1] for each in changed(draft, seed=0, runs=3).checked.commands] == ["0", "1", "2"]


@pytest.mark.parametrize(
    "name", ["my file.wcnf", "--plugin=x.py", "a: b #1.wcnf", "007", "né'e.wcnf"]
)
@pytest.mark.parametrize("typed", ["{}", ' "{}" '])
def test_a_file_may_have_any_name(name, typed):
    shutil.copy(INPUTS / "clean.wcnf", Path(name).absolute())
    draft = drafted(instance=A_FILE, instance__file=typed.format(name))
    assert_agrees(draft)
    assert draft.checked.scenario.instance.name == name
    assert not run.parser().parse_args(draft.checked.commands[0]).plugin


@pytest.mark.parametrize(
    ("path", "fault"),
    [
        ("", "name an instance file"),
        ("no.wcnf", "there is no instance file no.wcnf"),
        ("a\0", "there is no"),
        ("x" * 5000, "there is no"),
    ],
    ids=range(4),
)
def test_a_missing_file_is_explained_at_its_field(path, fault):
    errors = drafted(instance=A_FILE, instance__file=path).checked.errors
    assert list(errors) == ["instance.file"] and errors["instance.file"].startswith(fault)


def test_a_files_content_decides_which_algorithms_are_offered():
    grid_of_cities(3, "towns")
    draft = drafted(instance=A_FILE, instance__file="towns")
    assert fields(draft)["algorithm"].text == "max_min"
    assert "acs_flip" not in fields(draft)["algorithm"].options
    assert "two_opt" in fields(draft)["algorithm.local_search"].options
    changed(draft, algorithm__local_search="two_opt", instance__file="town")
    assert list(draft.checked.errors) == ["instance.file"]
    assert_agrees(changed(draft, instance="jnh"))


@pytest.mark.parametrize("scenario", ["ring_migrants", "mixed_ring"])
def test_the_algorithm_survives_a_path_that_is_typed_and_a_visit_to_another_kind(scenario):
    draft = drafted(scenario=scenario)
    draft.set(next(key for key in fields(draft) if key.endswith(".ants")), "3")
    algorithms, path = draft.checked.scenario.algorithms, str(INPUTS / "clean.wcnf")
    draft.set("instance", A_FILE)
    for end in range(len(path)):
        draft.set("instance.file", path[: end + 1])
    assert draft.checked.scenario.algorithms == algorithms
    assert changed(draft, instance="cities").checked.scenario.algorithms[0].name == "max_min"
    assert changed(draft, instance="jnh").checked.scenario.algorithms == algorithms


def test_the_last_seed_of_the_repeats_is_checked_too():
    assert "seed must be" in drafted(seed=2**63 - 2, runs=3).checked.errors["runs"]


def test_a_scenario_of_ones_own_may_lack_its_instance():
    Path("mine.yaml").write_text("colonies: 2\n")
    draft = drafted(scenario=A_FILE, scenario__file="mine.yaml")
    assert "instance must be" in draft.checked.errors["scenario.file"]
    assert changed(draft, instance="jnh").checked.scenario.colonies == 2
    assert_agrees(draft)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("bad.yaml", 'bad.yaml:2: unknown key "plugin"'),
        ("pipe", "not a file"),
        ("no.yaml", "no such file"),
        (".", "is a directory"),
        ("a\0", "no such file"),
    ],
    ids=range(5),
)
def test_a_bad_scenario_file_is_explained(name, fault):
    Path("bad.yaml").write_text("instance: {generate: jnh}\nplugin: mine.py\n")
    os.mkfifo("pipe")
    assert fault in drafted(scenario=A_FILE, scenario__file=name).checked.errors["scenario.file"]


def test_a_plugins_own_parameters_are_not_folded_away():
    Path("lazy.py").write_text(
        "from antsat import parameter\n"
        "from topologies.ring_best import RingBest\n"
        "class Lazy(RingBest):\n"
        "    name = 'Lazy: one'\n"
        "    naps: int = parameter(None, 'how many', 1, 9)\n"
    )
    draft = drafted(["lazy.py"], topology="Lazy: one")
    assert "naps must be a whole number from 1 to 9" in draft.checked.errors["topology"]
    assert fields(draft)["topology.naps"].usual and not fields(draft)["topology.lag"].usual
    assert changed(draft, topology__naps=2).checked.scenario.topology.naps == 2
