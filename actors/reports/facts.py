"""What was run, as a report states it: instances, algorithm, topology, budget and version."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from actors.output.listing import inline_yaml
from actors.output.stored_scenarios import stored_scenario
from actors.studies.stored import StoredStudy
from core.errors import listing

Facts = dict[str, list[str]]  # lines of text, under a heading
SETTINGS = {"colonies": "Colonies", "algorithm": "Algorithm", "topology": "Topology"}
SETTINGS |= {"stop": "Budget", "initial": "Warm start", "cluster": "Simulated cluster"}
LIBRARIES = ("antsat", "python", "numba", "numpy", "python-sat")


def run_facts(scenario: dict[str, Any], versions: Mapping[str, str]) -> Facts:
    headings = {"instance": "Instance"} | SETTINGS | {"seed": "Seed", "transport": "Transport"}
    given = (key for key in headings if scenario.get(key) is not None)
    return {headings[key]: [_described([scenario[key]])] for key in given} | _version(versions)


def study_facts(study: StoredStudy) -> Facts:
    manifest = study.manifest
    variants = {each.label: each.variant for each in manifest.configurations}
    # Only a paper's table changes settings from instance to instance.
    examples = {(r.label, manifest.paper and r.instance): r for r in study.records}
    scenarios = defaultdict(list)
    order = {label: n for n, label in enumerate(variants)}
    for (label, _), record in sorted(examples.items(), key=lambda each: order[each[0][0]]):
        scenarios[variants[label]].append(stored_scenario(study.scenario_path(record)))
    facts = {"Instances": [listing((each.name for each in manifest.instances), 60)]}
    for key, heading in SETTINGS.items():
        users = defaultdict(list)
        for variant, stored in scenarios.items():
            if values := [each[key] for each in stored if each.get(key) is not None]:
                users[_described(values)].append(variant)
        for text, names in users.items():
            plain = len(names) == len(scenarios) or names == [text.split(" (")[0]]
            facts.setdefault(heading, []).append(text if plain else f"{listing(names, 60)}: {text}")
    seeds = manifest.seeds
    counting = seeds[2:] and seeds == list(range(seeds[0], seeds[0] + len(seeds)))
    facts["Seeds"] = [f"{seeds[0]} to {seeds[-1]}" if counting else listing(map(str, seeds), 60)]
    return facts | _version(manifest.versions)


def _version(versions: Mapping[str, str]) -> Facts:
    return {
        "Version": [", ".join(f"{name} {versions[name]}" for name in LIBRARIES if name in versions)]
    }


def _described(values: list[Any]) -> str:
    """Describe a setting that has these values, as in "ring_best (every 1 / 10, lag 0)"."""
    if all(isinstance(each, list) and each and isinstance(each[0], dict) for each in values):
        mixes = (" and ".join(_described([each]) for each in value) for value in values)
        return " / ".join(dict.fromkeys(mixes))
    if not all(isinstance(each, dict) for each in values):
        return " / ".join(dict.fromkeys(map(_value, values)))
    by_name: dict[Any, dict[str, list[Any]]] = {}
    for block in values:
        parameters = by_name.setdefault(block.get("name") or block.get("generate"), {})
        for key, value in block.items():
            if key not in ("name", "generate") and value is not None:
                parameters.setdefault(key, []).append(value)
    texts = []
    for name, parameters in by_name.items():
        inside = ", ".join(f"{key} {_described(each)}" for key, each in parameters.items())
        texts.append(f"{name} ({inside})" if name and inside else str(name or inside))
    return " / ".join(texts)


def _value(value: Any) -> str:
    is_large = isinstance(value, float) and value >= 1e6 and value.is_integer()
    return f"{value:,.0f}" if is_large else inline_yaml(value)
