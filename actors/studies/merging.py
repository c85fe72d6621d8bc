"""Merges stored studies into the one that would have run all their trials at once."""

import os
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from actors.output.stored_scenarios import difference, stored_scenario
from actors.studies.configurations import BASELINE, baselines_among, with_references
from actors.studies.records import Configuration, InstanceRecord, Manifest, Record
from actors.studies.stored import StoredStudy, Trials, read_study
from actors.transport import TRANSPORTS
from core.errors import InputError, excerpt, listing

# The first two are compared by their content. The others have no say in a finished trial.
NOT_SETTINGS = ("instance", "initial", "timeout", "on_failure")


def read_merged(
    folders: Sequence[Any], variants: Collection[str] = ()
) -> tuple[StoredStudy, list[str]]:
    """Return the study in these folders, and warnings of what merging them had to assume.

    Given `variants`, it has only those, and the others need not agree between the folders.
    """
    for each in folders or [None]:
        if not isinstance(each, str | os.PathLike):
            raise InputError(f"a study is loaded from one folder or more, not from {excerpt(each)}")
    studies = [read_study(Path(each)) for each in folders]
    if variants:
        studies = [each._replace(records=_trials_of(variants, each)) for each in studies]
    whole = _merged(studies) if studies[1:] else studies[0]
    own = {caution for each in studies for caution in each.manifest.cautions}
    doubts = [each for each in whole.manifest.cautions if each not in own]
    return whole.selected(variants) if variants else whole, doubts


def _trials_of(names: Collection[str], study: StoredStudy) -> Trials:
    labels = {c.label for c in study.manifest.configurations if {c.label, c.variant} & {*names}}
    return Trials(study.manifest, (each for each in study.records if each.label in labels))


def _merged(studies: Sequence[StoredStudy]) -> StoredStudy:
    studies = list(_with_common_names(studies))
    cautions = [each for pair in combinations(studies, 2) for each in _Pair(*pair).check()]
    manifest = _manifest([each.manifest for each in studies], cautions)
    return StoredStudy(
        manifest,
        Trials(manifest, (record for each in studies for record in each.records)),
        [folder for each in studies for folder in each.folders],
        {name: count for each in studies for name, count in each.variables.items()},
    )


def _with_common_names(studies: Iterable[StoredStudy]) -> Iterator[StoredStudy]:
    """Call an instance what the first study with its content does, so that it counts once."""
    first: dict[str, str] = {}
    for study in studies:
        instances = study.manifest.instances
        own, names = {each.name for each in instances}, {}
        for each in instances:
            name = first.setdefault(each.checksum, each.name)
            names[each.name] = each.name if name in own else name
            own.add(name)
        manifest = replace(
            study.manifest, instances=[replace(i, name=names[i.name]) for i in instances]
        )
        records = (replace(each, instance=names[each.instance]) for each in study.records)
        variables = {names[name]: count for name, count in study.variables.items()}
        yield StoredStudy(manifest, Trials(manifest, records), study.folders, variables)


class _Pair:
    """Two studies, in which each name must mean one thing."""

    def __init__(self, one: StoredStudy, other: StoredStudy) -> None:
        self._studies, self._folders = (one, other), (one.folders[0], other.folders[0])

    def check(self) -> list[str]:
        """Raise `InputError` if they cannot be merged. Return warnings of what is not certain."""
        ours, theirs = ({i.name: i.checksum for i in s.manifest.instances} for s in self._studies)
        for name in (each for each in ours if theirs.get(each, ours[each]) != ours[each]):
            sums = ours[name][:12], theirs[name][:12]
            raise self._refusal(f"{name} names two instances", "its checksum", *sums)
        unknown = {a.label: None for a, b in self._counterparts() if not self._known_alike(a, b)}
        self._check_revisions()
        self._check_results(unknown)
        caution = (
            f"{listing(unknown)} may have run other plugins in {self._folders[0]} than in "
            f"{self._folders[1]}, which releases before 0.3 did not store; resume both to check"
        )
        return [caution] if unknown else []

    def _counterparts(self) -> Iterator[tuple[Record, Record]]:
        """Yield pairs of trials that must have the same settings: those of a label on an instance
        or, where the studies have none in common, on a kind of problem."""
        ours, theirs = (
            {(r.label, r.instance): r for r in study.records if r.error is None}
            for study in self._studies
        )
        yield from ((ours[cell], theirs[cell]) for cell in ours if cell in theirs)
        if any(each.manifest.paper for each in self._studies):
            return  # a paper's table changes settings from instance to instance
        kinds = {i.name: i.kind for each in self._studies for i in each.manifest.instances}
        if None in kinds.values():
            kinds = dict.fromkeys(kinds)
        compared = {(label, kinds[name]) for label, name in ours.keys() & theirs.keys()}
        ones, others = (
            {(r.label, kinds[r.instance]): r for r in e.values()} for e in (ours, theirs)
        )
        yield from ((ones[k], others[k]) for k in ones if k in others and k not in compared)

    def _known_alike(self, one: Record, other: Record) -> bool:
        """Raise `InputError` if settings or plugins differ. Return whether that is ruled out."""
        clash, same_instance = f"{one.label} names two settings", one.instance == other.instance
        if one.fingerprint == other.fingerprint:
            return True
        scenarios = [self._scenario(s, r) for s, r in zip(self._studies, (one, other), strict=True)]
        if found := difference(scenarios[0], scenarios[1], ignored=NOT_SETTINGS):
            raise self._refusal(clash, *found)
        starts = [str(each.get("initial") or "none") for each in scenarios]
        if starts.count("none") == 1:
            raise self._refusal(clash, "its warm start", *starts)
        if one.code is None or other.code is None:
            return not (same_instance or one.code or other.code)
        if one.code != other.code:
            digests = one.code or "none", other.code or "none"
            raise self._refusal(clash, "the digest of its plugin's code", *digests)
        if same_instance and one.settings != other.settings and "none" not in starts:
            raise self._refusal(clash, "its warm start", *starts)
        return True

    def _check_revisions(self) -> None:
        """Refuse a label whose algorithm gives other results in the release of one study."""
        one, other = self._studies
        theirs = {each.label for each in other.records if each.error is None}
        shared = {r.label: r for r in one.records if r.error is None and r.label in theirs}
        versions = [each.manifest.versions for each in self._studies]
        for key in versions[0] | versions[1]:
            revisions = [_revision(each, key) for each in versions]
            if " on " in key and None not in revisions and revisions[0] != revisions[1]:
                for label, record in shared.items():
                    block = self._scenario(one, record)["algorithm"]
                    names = [each["name"] for each in (block if type(block) is list else [block])]
                    if key.partition(" on ")[0] in names:
                        what = f"the revision of {key}"
                        raise self._refusal(f"{label} names two settings", what, *revisions)

    def _check_results(self, labels: Container[str]) -> None:
        """Refuse a label if one of its trials, which no clock has a say in, has two results."""
        one, other = self._studies
        theirs = {r.key: r for r in other.records if r.error is None and r.label in labels}
        for record in one.records:
            repeats = record.error is None and TRANSPORTS[record.transport].takes_turns
            if repeats and (twin := theirs.get(record.key)):
                ends = [(each.result["cost"], each.result["stopped_by"]) for each in (record, twin)]
                if ends[0] != ends[1] and all(stop != "seconds" for _, stop in ends):
                    what = f"its cost on {record.instance} with seed {record.seed}"
                    clash = f"{record.label} names two settings"
                    raise self._refusal(clash, what, *(cost for cost, _ in ends))

    @staticmethod
    def _scenario(study: StoredStudy, record: Record) -> dict[str, Any]:
        if scenario := stored_scenario(path := study.scenario_path(record)):
            return scenario
        raise InputError(f"{path}: cannot merge without this scenario, which cannot be read")

    def _refusal(self, clash: str, what: str, *values: object) -> InputError:
        one, other = self._folders
        return InputError(
            f"cannot merge {one} and {other}: {clash}: "
            f"{what} is {values[0]} in {one}, and {values[1]} in {other}"
        )


def _revision(versions: dict[str, str], key: str) -> str | None:
    """Release 0.1 stored no revisions, and had only the first of each algorithm."""
    return versions.get(key) if any(" on " in each for each in versions) else "1"


def _manifest(parts: list[Manifest], cautions: list[str]) -> Manifest:
    def joined(texts: Iterable[str | None], between: str = " and ") -> str | None:
        return between.join(dict.fromkeys(filter(None, texts))) or None

    seeds = list(dict.fromkeys(seed for each in parts for seed in each.seeds))
    rising = all(each.seeds == sorted(each.seeds) for each in parts)
    profiles: dict[str, list[str]] = {}
    for title, labels in (profile for each in parts for profile in each.profiles.items()):
        profiles[title] = list(dict.fromkeys([*profiles.get(title, ()), *labels]))
    names = dict.fromkeys(name for each in parts for name in each.versions)
    gap = parts[0].gap
    if any(each.gap != gap for each in parts):
        cautions = [*cautions, f"the studies differ in their key gap, and the first has {gap}"]
    return Manifest(
        title=joined(each.title for each in parts) or "",
        seeds=sorted(seeds) if rising else seeds,
        varied=list(dict.fromkeys(key for each in parts for key in each.varied)),
        configurations=_configurations([each.configurations for each in parts]),
        instances=_instances(each for part in parts for each in part.instances),
        best_known_from=joined(each.best_known_from for each in parts),
        paper=joined(each.paper for each in parts),
        versions={name: joined(p.versions.get(name) for p in parts) or "" for name in names},
        profiles=profiles,
        cautions=list(dict.fromkeys([*(c for each in parts for c in each.cautions), *cautions])),
        command=joined((each.command for each in parts), "; "),
        gap=gap,
        targets=next((each.targets for each in parts if each.targets and each.gap == gap), []),
    )


def _configurations(parts: list[list[Configuration]]) -> list[Configuration]:
    """Keep each study's order of variants, so that a baseline that all have last stays last."""
    variants: list[str] = []
    for part in parts:
        place = len(variants)
        for variant in reversed(dict.fromkeys(each.variant for each in part)):
            if variant not in variants:
                variants.insert(place, variant)
            place = variants.index(variant)
    by_label: dict[str, Configuration] = {}
    for each in (each for part in parts for each in part):
        by_label.setdefault(each.label, each)
    everyone = sorted(by_label.values(), key=lambda each: variants.index(each.variant))
    against_silence = (
        p for p in parts if any(c.variant == BASELINE and not c.reference for c in p)
    )
    return with_references(everyone, baselines_among(everyone, next(against_silence, parts[0])))


def _instances(listed: Iterable[InstanceRecord]) -> list[InstanceRecord]:
    """Take each instance once, with the lowest of the costs that its studies give as the best."""
    found: dict[str, InstanceRecord] = {}
    for each in listed:
        first = found.setdefault(each.name, each)
        known = min((c for c in (first.best_known, each.best_known) if c is not None), default=None)
        found[each.name] = replace(
            first, best_known=known, published=first.published or each.published
        )
    return list(found.values())
