"""A study's variants, crossed with its grid, and the baseline that they are tested against."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from actors.failures import Warn
from actors.output.listing import inline_yaml
from actors.scenario.catalog import FAMILIES, Catalog
from actors.scenario.document import Document
from actors.scenario.overrides import Editor, Override
from actors.scenario.reader import initial_in
from actors.studies.configurations import BASELINE, SINGLE, named, with_references
from actors.studies.records import Configuration, short_names
from actors.studies.running.controls import wanted_controls
from core.errors import InputError, excerpt, spelled, suggest


class Point(NamedTuple):
    configuration: Configuration
    document: Document  # its scenario
    is_single: bool = False  # whether its colonies are still to be made one


class Grid:
    """Makes the configurations. Overrides apply in order: variant's, command's, then grid's."""

    def __init__(
        self,
        study: Document,
        folder: Path,
        base: Document,
        settings: list[Override],
        catalog: Catalog,
        warn: Warn,
    ) -> None:
        self._study, self._base, self._catalog, self._warn = study, base, catalog, warn
        self._folder, self.settings = folder, settings
        self.variants = {name: self._variant(name) for name in self._block("variants")}
        self.axes = {key: self._axis(key) for key in self._block("vary")}
        for setting in settings:  # a value that the command gives is the only one
            if setting.key in self.axes:
                self.axes[setting.key] = [setting]
        self._controls = wanted_controls(study)
        self._names = short_names(self.axes)
        self._taken: set[str] = set()

    def points(self, stored: Collection[str] = ()) -> list[Point]:
        """Return all points. `stored` are the variants of the study that this one resumes."""
        variants = self.variants or {self._only_name(): []}
        points: list[Point] = []
        for name, overrides in variants.items():
            points += self._cross(name, overrides, with_topology=True)
        silent = self._baseline_overrides(points)
        if self._lacks_independent(points, stored):
            points += self._cross(BASELINE, silent, with_topology=False)
        if SINGLE in self._controls:
            alone = self._cross(SINGLE, silent, with_topology=False)
            points += [each._replace(is_single=True) for each in alone]
        for override in [*self.settings, *(values[0] for values in self.axes.values())]:
            if override.key not in self._taken:  # no variant has it, so raise the usual error
                self._editor(points[0].document).apply(override)
        labels = [point.configuration.label for point in points]
        if len(set(labels)) < len(labels):
            twice = next(label for label in labels if labels.count(label) > 1)
            raise self._study.error(("variants",), f"two variants are called {excerpt(twice)}")
        return self._with_references(points)

    def profiles(self, everyone: list[Configuration], strict: bool) -> dict[str, list[str]]:
        """Return the labels that each profile draws. Unless `strict`, skip unknown names."""
        known = dict.fromkeys(name for each in everyone for name in (each.label, each.variant))
        profiles = {}
        for title, names in self._block("profiles").items():
            if not isinstance(names, list):
                raise self._study.error(("profiles", title), "a profile is a list of variants")
            names = list(map(str, names))
            for name in names:
                if strict and name not in known:
                    message = f"no variant is {excerpt(name)}; {suggest(name, known)}"
                    raise self._study.error(("profiles", title), message)
            drawn = (c.label for name in names for c in everyone if name in (c.label, c.variant))
            profiles[title] = list(dict.fromkeys(drawn))
        return profiles

    def _block(self, key: str) -> dict[str, Any]:
        block = self._study.data.get(key) or {}
        if not isinstance(block, dict):
            raise self._study.error((key,), f"{key} must be a mapping, not {excerpt(block)}")
        return block

    def _variant(self, name: str) -> list[Override]:
        changes = self._study.data["variants"][name] or {}
        if not isinstance(changes, dict):
            message = f"a variant maps keys to values, as in {{topology: {changes}}}"
            raise self._study.error(("variants", name), message)
        return [self._override(key, "variants", name, key) for key in changes]

    def _axis(self, key: str) -> list[Override]:
        values = self._study.data["vary"][key]
        if not isinstance(values, list) or not values:
            message = f"{key} needs a list of values, not {excerpt(values)}"
            raise self._study.error(("vary", key), message)
        if len({inline_yaml(value) for value in values}) < len(values):
            raise self._study.error(("vary", key), f"{key} has a value twice")
        return [self._override(key, "vary", key, position) for position in range(len(values))]

    def _override(self, key: str, *place: str | int) -> Override:
        if (top := key.split(".")[0]) in ("seed", "instance"):
            raise self._study.error(place, f"a study varies the {top} with its key {top}s")
        value = self._study.part(*place)
        if key == "initial" and isinstance(value.data, str):
            value.data = initial_in(self._folder, value.data)
        return Override(key, value)

    def _only_name(self) -> str:
        """Name the only variant of a study that lists none: after its topology, unless varied."""
        if {"topology", "topology.name"} & set(self.axes):
            return "scenario"
        return _topology_name(self._point("", [], (), with_topology=True).document)

    def _cross(self, name: str, overrides: list[Override], with_topology: bool) -> Iterator[Point]:
        """Yield a variant's point for each combination of the varied values."""
        axes = [v for key, v in self.axes.items() if with_topology or not _is_topology(key)]
        seen = set()
        for chosen in product(*axes):
            point = self._point(name, overrides, chosen, with_topology)
            if point.configuration.label not in seen:  # a variant that lacks a key runs once
                seen.add(point.configuration.label)
                yield point

    def _point(
        self, name: str, overrides: list[Override], chosen: Sequence[Override], with_topology: bool
    ) -> Point:
        document = self._base.part()
        editor = self._editor(document)
        for override in overrides:
            editor.apply(override)
        own = {override.key for override in overrides}
        settings = [s for s in self.settings if with_topology or not _is_topology(s.key)]
        taken = set()
        for override in sorted([*settings, *chosen], key=_names_first):
            if override.key in own and override not in chosen:
                origin = override.value.origin(())
                self._warn(f"{origin}: the variant {name} keeps its own {override.key}")
                self._taken.add(override.key)
            elif editor.apply(override, if_known=True):
                taken.add(override.key)
        self._taken |= taken
        values = {each.key: _cell(each.value.data) for each in chosen if each.key in taken}
        words = [f"{self._names[key]}={inline_yaml(value)}" for key, value in values.items()]
        return Point(Configuration(" ".join([name, *words]), name, values), document)

    def _editor(self, document: Document) -> Editor:
        # In a study it is normal that a new name drops the old choice's parameters, so do not warn.
        return Editor(document, self._catalog, warn=lambda _: None)

    def _wants_baseline(self) -> bool:
        keys = [*self.axes, *(each.key for variant in self.variants.values() for each in variant)]
        choice = self._study.data.get("baseline")
        needed = BASELINE in self._controls or any(map(_is_topology, keys))
        return choice == BASELINE or (choice is not False and needed)

    def _lacks_independent(self, points: list[Point], stored: Collection[str]) -> bool:
        """Return whether the variant `independent` must be added."""
        if BASELINE in self._controls:
            return not self._silent(points)
        if not self._wants_baseline():
            return False
        choice = self._study.data.get("baseline")
        if isinstance(choice, str) and BASELINE not in (choice, *stored):  # it is only for show
            return not any(map(_is_independent, points))
        return not self._silent(points)

    def _silent(self, points: list[Point]) -> list[Point]:
        """Return the independent points that can be the baseline. One that differs from all who
        talk in more than its topology is a control, such as a single colony, and cannot."""
        talking = [_without_topology(each) for each in points if not _is_independent(each)]
        independent = [each for each in points if _is_independent(each) and not each.is_single]
        fitting = {
            each.configuration.variant
            for each in independent
            if each.configuration.variant == BASELINE
            or _without_topology(each) in talking
            or not talking
        }
        return [each for each in independent if each.configuration.variant in fitting]

    def _baseline_overrides(self, points: list[Point]) -> list[Override]:
        """Return the baseline's overrides: what the variants that talk share, so their budget."""
        several = [each for each in points if each.document.data.get("colonies") != 1] or points
        talking = {each.configuration.variant for each in several if not _is_independent(each)}
        first, *others = [each for name, each in self.variants.items() if name in talking] or [[]]
        sets = [[(each.key, each.value.data) for each in variant] for variant in others]
        shared = [each for each in first if all((each.key, each.value.data) in s for s in sets)]
        alone = Document({"name": BASELINE}, {(): self._study.origin(())})
        return [*shared, Override("topology", alone)]

    def _with_references(self, points: list[Point]) -> list[Point]:
        """Give each point the baseline that it is tested against: the one most like it."""
        everyone = [point.configuration for point in points]
        choice = self._study.data.get("baseline")
        if isinstance(choice, str):
            try:
                baselines = named([choice], everyone)
            except InputError as error:
                raise self._study.error(("baseline",), str(error)) from None
        elif choice is not None and not isinstance(choice, bool):
            raise self._study.error(("baseline",), "baseline must be a variant's name, or false")
        else:
            alone = [point.configuration for point in self._silent(points)]
            baselines = alone if self._wants_baseline() else everyone
        referred = with_references(everyone, baselines)
        return [point._replace(configuration=c) for c, point in zip(referred, points, strict=True)]


def _cell(value: Any) -> Any:
    return inline_yaml(value) if isinstance(value, dict | list) or value is None else value


def _names_first(override: Override) -> tuple[int, bool]:
    """Sort overrides so that a block's name is set before the keys that depend on it."""
    keys = override.key.removesuffix(".name").split(".")
    return len(keys), keys[-1] not in FAMILIES


def _is_topology(key: str) -> bool:
    return key.split(".")[0] == "topology"


def _topology_name(scenario: Document) -> str:
    block = scenario.data.get("topology") or BASELINE
    name = block.get("name", BASELINE) if isinstance(block, dict) else block
    return str(spelled(name, [BASELINE]))


def _is_independent(point: Point) -> bool:
    return _topology_name(point.document) == BASELINE


def _without_topology(point: Point) -> dict[str, Any]:
    return {**point.document.data, "topology": None}
