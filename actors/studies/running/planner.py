"""From a study file to a `Plan`. All instances are read and all scenarios built up front."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from math import prod
from pathlib import Path
from typing import Any

from actors.failures import Warn
from actors.output import files
from actors.runs.launch import load_initial, warm_up
from actors.scenario import document as documents
from actors.scenario.catalog import load_catalog
from actors.scenario.cautions import idle_settings
from actors.scenario.document import Document
from actors.scenario.model import Scenario
from actors.scenario.overrides import Editor, Override
from actors.scenario.plugins import Plugin, read_plugins
from actors.scenario.reader import Builder, Source, file_in, open_scenario, resolve_paths
from actors.scenario.shipped import STUDIES, locate
from actors.studies.plan import Cell, Plan, digest
from actors.studies.records import ABSOLUTE, GAPS, InstanceRecord, Manifest, checked_targets
from actors.studies.running.best_known import BestKnown
from actors.studies.running.command import repeating_command
from actors.studies.running.controls import as_one_colony
from actors.studies.running.grid import Grid, Point
from actors.studies.running.instances import find_instances, stem
from actors.studies.running.paper import Paper
from actors.transport import INLINE, PIPES, transport_of
from core import limits
from core.errors import InputError, excerpt, listing, spelled, suggest
from core.instances import load_problem
from core.parameters import declarations
from core.problem import Generator, Problem

KEYS = (
    *("scenario", "instances", "seeds", "variants", "vary"),
    *("baseline", "best_known", "paper", "profiles", "gap", "targets", "controls"),
)
DEFAULT_SEEDS = 10


class Planner:
    def __init__(
        self,
        source: Source,
        overrides: Sequence[Override],
        instances: Sequence[Any],
        plugins: Sequence[Plugin],
        warn: Warn,
    ) -> None:
        self._warn = _once(warn)
        self._plugins = read_plugins(plugins)
        self._command = repeating_command(source, overrides, instances, self._plugins.files)
        self._catalog = load_catalog(self._plugins)
        # Taken before any of it runs, since a class may keep a cache.
        self._code = {each: self._plugins.code_of(each) for each in self._catalog.plugin_classes()}
        self.title, self._study, folder = _open(source)
        self._folders = dict.fromkeys(KEYS, folder)  # where each key's paths start
        if instances:
            listed = documents.from_python(list(instances), "--instances")
            overrides = [*overrides, Override("instances", listed)]
        self._changed = any(each.key.startswith(("vari", "vary")) for each in overrides)
        self._settings = [s for each in overrides for s in self._apply_if_ours(each)]
        Builder(self._study, self._catalog).check_keys(self._study.data, (), KEYS, "the study")

    def plan(self, stored: Collection[str] = ()) -> Plan:
        """Return the plan. `stored` are the variants of the study that this one resumes."""
        base, seeds, folder = self._base(), self._seeds(), self._folders["variants"]
        gap, targets = self._gap(), self._targets()
        grid = Grid(self._study, folder, base, self._settings, self._catalog, self._warn)
        instances = self._instances(base)
        most = (len(grid.variants) or 1) * prod(map(len, grid.axes.values()))
        if (trials := most * len(instances) * len(seeds)) > limits.TRIALS:
            message = f"the study has {trials:,} trials, and the limit is {limits.TRIALS:,}"
            raise self._study.error((), message)
        points = grid.points(stored)
        for point in points:  # a fault in the file is reported before any instance is loaded
            self._scenario(point, next(iter(instances.values())), [])

        labels = [point.configuration.label for point in points]
        paper = None
        if self._study.data.get("paper") is not None:
            unchanged = not self._changed and not self._settings  # else labels may differ
            paper = Paper(self._study.part("paper"), labels if unchanged else None)
        configurations = [point.configuration for point in points]
        profiles = grid.profiles(configurations, strict=not self._changed)
        table, table_name = self._best_known()
        records, cells = [], []
        for name, instance, problem in self._loaded(instances, paper):
            row = paper.published(name, problem.soft_weight) if paper else None
            own = paper.overrides(row.row) if paper and row else []
            file = instance if isinstance(instance, Path) else None
            known = table.of(name, file, signed=problem.floor < 0) if table else None
            if known is None and row:
                known = row.optimum
            facts = (problem.checksum, problem.soft_weight, known, row, problem.caveat_at_zero)
            records.append(InstanceRecord(name, *facts, problem.weighted, problem.kind))
            for label, point in zip(labels, points, strict=True):
                scenario = self._scenario(point, instance, own, problem.kind)
                cells.append(self._cell(label, name, scenario, problem))

        cautions = _idle_settings(cells)
        if table and (lacking := [each.name for each in records if each.best_known is None]):
            instead = "so gaps there are to the best cost seen in this study"
            cautions.append(f"{table_name} has no cost for {listing(lacking)}, {instead}")
        for caution in cautions:
            self._warn(caution)
        source = paper.source if paper else None
        versions = files.versions() | {k: v for cell in cells for k, v in cell.revisions.items()}
        about = (table_name or source, source, versions, profiles, cautions, self._command)
        manifest = Manifest(
            self.title, seeds, list(grid.axes), configurations, records, *about, gap, targets
        )
        return Plan(manifest, cells, self._plugins, self._catalog.problems)

    def _apply_if_ours(self, override: Override) -> list[Override]:
        """Apply an override of one of the study's keys. Any other is the scenario's: return it."""
        top, _, rest = override.key.partition(".")
        if top == "scenario" and rest:
            return self._apply_if_ours(Override(rest, override.value))
        if top not in KEYS:
            if top == "seed" or top not in declarations(Scenario):
                names = [*KEYS, *(key for key in declarations(Scenario) if key != "seed")]
                raise override.value.error((), f"unknown key {excerpt(top)}; {suggest(top, names)}")
            return [override]
        keys = [top, *([rest] if top == "vary" else rest.split(".", 1))] if rest else [top]
        self._study.put(tuple(keys), override.value)
        self._folders[top] = Path()
        return []

    def _base(self) -> Document:
        given, folder = self._study.data.get("scenario", {}), self._folders["scenario"]
        if isinstance(given, str):
            try:
                base = open_scenario(str(file_in(Path(), given)), folder)
            except InputError as error:
                raise self._study.error(("scenario",), str(error)) from None
            if not transport_of(base.data).simulated:  # only the study can ask for processes
                base.data.pop("transport", None)
        else:
            self._study.data["scenario"] = given
            base = resolve_paths(self._study.part("scenario"), folder)
        for setting in [each for each in self._settings if each.key.startswith("instance")]:
            Editor(base, self._catalog, self._warn).apply(setting)
            self._settings.remove(setting)
        return base

    def _seeds(self) -> list[int]:
        given = self._study.data.get("seeds", DEFAULT_SEEDS)
        listed = given if isinstance(given, list) else [given]
        try:
            seeds = [declarations(Scenario)["seed"].convert(each) for each in listed]
        except InputError:
            seeds = []
        if seeds and listed is not given and 0 < seeds[0] <= limits.TRIALS:
            return list(range(1, seeds[0] + 1))
        if seeds and listed is given and len(set(seeds)) == len(seeds):
            return seeds
        wanted = f"a count from 1 to {limits.TRIALS:,}, or a list of different whole numbers"
        raise self._study.error(("seeds",), f"seeds must be {wanted}, not {excerpt(given)}")

    def _gap(self) -> str:
        given = self._study.data.get("gap")
        if (gap := ABSOLUTE if given is None else spelled(given, GAPS)) not in GAPS:
            message = f"gap must be {' or '.join(GAPS)}, not {excerpt(given)}"
            raise self._study.error(("gap",), message)
        return str(gap)

    def _targets(self) -> list[float]:
        given = self._study.data.get("targets")
        try:
            return [] if given in (None, []) else checked_targets(given)
        except InputError as error:
            raise self._study.error(("targets",), str(error)) from None

    def _instances(self, base: Document) -> dict[str, Path | Generator]:
        if self._study.data.get("instances") is not None:
            listed, folder = self._study.part("instances"), self._folders["instances"]
        elif base.data.get("instance") is not None:
            listed, folder = base.part("instance"), Path()
        else:
            raise self._study.error((), "the study names no instances; give them with --instances")
        return find_instances(listed, folder, self._catalog, self._warn)

    def _best_known(self) -> tuple[BestKnown | None, str | None]:
        name = self._study.data.get("best_known")
        if name is not None and not isinstance(name, str):
            raise self._study.error(("best_known",), "best_known must name a CSV file")
        path = file_in(self._folders["best_known"], name) if name else None
        return (BestKnown(path), path.name) if path else (None, None)

    def _loaded(
        self, instances: dict[str, Path | Generator], paper: Paper | None
    ) -> Iterator[tuple[str, Path | Generator, Problem]]:
        """Load each instance in turn. If some are the paper's, load only those."""
        if paper:
            named = {n: i for n, i in instances.items() if stem(n) in paper.names}
            weights = {n: self._load(i).soft_weight for n, i in named.items()}
            theirs = {n: i for n, i in named.items() if paper.published(n, weights[n])}
            if len(theirs) < len(paper.names):
                count = f"{len(theirs)} of the {len(paper.names)} instances of {paper.source}"
                self._warn(f"found {count}, which are {', '.join(paper.names)}")
            instances = theirs or instances
        for name, instance in instances.items():
            yield name, instance, self._load(instance)

    def _load(self, instance: Path | Generator) -> Problem:
        return load_problem(instance, self._warn, self._catalog.problems)

    def _scenario(
        self, point: Point, instance: Path | Generator, own: list[Override], kind: str | None = None
    ) -> Scenario:
        document = point.document.part()
        fixed = {each.key for each in self._settings}
        for override in own:
            if override.key not in fixed:
                Editor(document, self._catalog, self._warn).apply(override, if_known=True)
        asked = document.data.get("transport")
        if launcher := transport_of(document.data).launcher:
            message = (
                f"under {launcher} a study spreads whole trials, so their transport is not {asked}"
            )
            raise document.error(("transport",), message)
        document.data |= {"seed": 0, "transport": asked or INLINE.name}
        try:
            scenario = Builder(document, self._catalog).scenario(instance, kind)
            scenario = as_one_colony(scenario) if point.is_single else scenario
            real = scenario.depends_on_clock and not asked
            return replace(scenario, transport=PIPES.name) if real else scenario
        except InputError as error:
            raise InputError(f"{error} (in the variant {point.configuration.label})") from None

    def _cell(self, label: str, name: str, scenario: Scenario, problem: Problem) -> Cell:
        warm_up(scenario, problem)
        initial = load_initial(scenario, problem, self._warn)
        contents = {"instance": problem.checksum, "initial": initial and initial.identity()}
        content = json.dumps(scenario.resolved() | contents, sort_keys=True)
        used = map(type, (problem, scenario.topology, *scenario.algorithms))
        lines = [line for each in used for line in self._code.get(each, ())]
        code, revisions = (
            digest("\n".join(lines)) if lines else "",
            scenario.revisions(problem.kind),
        )
        return Cell(
            label, name, scenario, initial, digest(content + code), revisions, content, code
        )


def _idle_settings(cells: list[Cell]) -> list[str]:
    """Return a warning for each setting that cannot take effect, with the variants that have it."""
    several = any(cell.scenario.colonies > 1 for cell in cells)
    labels: dict[str, dict[str, None]] = defaultdict(dict)
    for cell in cells:
        if cell.scenario.colonies > 1 or not several:  # else the lone colony is a control
            for caution in idle_settings(cell.scenario):
                labels[caution][cell.label] = None
    return [f"in {listing(variants)}, {caution}" for caution, variants in labels.items()]


def _open(source: Source) -> tuple[str, Document, Path]:
    """Return a study's title, its document, and the folder that its paths start from."""
    if isinstance(source, Mapping):
        return "study", documents.from_python(source, "study"), Path()
    path = locate(source, Path(), STUDIES, "study")
    study = documents.from_file(path)
    if not isinstance(study.data, dict):
        raise study.error((), f"a study is a mapping, with the keys {', '.join(KEYS)}")
    return path.stem, study, path.parent


def _once(warn: Warn) -> Warn:
    said: set[str] = set()

    def warn_once(message: str) -> None:
        if message not in said:
            said.add(message)
            warn(message)

    return warn_once
