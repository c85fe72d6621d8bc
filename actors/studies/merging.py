"""Merges stored studies into the one that would have run all their trials at once."""

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from actors.studies.agreement import StudyPair
from actors.studies.configurations import BASELINE, baselines_among, with_references
from actors.studies.records import Configuration, InstanceRecord, Manifest
from actors.studies.stored import StoredStudy, Trials, read_study
from core.errors import InputError, excerpt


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
    cautions = [each for pair in combinations(studies, 2) for each in StudyPair(*pair).check()]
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
