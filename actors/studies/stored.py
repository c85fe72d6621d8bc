"""A stored study, and parts of it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from actors.studies.configurations import baselines_among, named, with_references
from actors.studies.directory import JOURNAL, MANIFEST, read_manifest, read_records
from actors.studies.records import ABSOLUTE, Manifest, Record
from actors.studies.rows import best_costs
from core.errors import InputError, excerpt, listing, suggest


class Trials:
    """A study's trials in the order of `trials.csv`, each once, and without their assignments.

    They are kept encoded, which takes far less memory and spares the garbage collector.
    """

    def __init__(self, manifest: Manifest, records: Iterable[Record]) -> None:
        """Of a trial that comes twice, the first counts, unless it failed."""
        place, failed = manifest.trial_order(), set[tuple[int, ...]]()
        encoded: dict[tuple[int, ...], bytes] = {}
        for record in records:
            if (at := place(record)) not in encoded or at in failed:
                encoded[at] = msgspec.json.encode(replace(record, assignment=None))
                (failed.discard if record.error is None else failed.add)(at)
        self._encoded = [encoded[each] for each in sorted(encoded)]

    def __iter__(self) -> Iterator[Record]:
        return map(msgspec.json.Decoder(Record).decode, self._encoded)


class StoredStudy(NamedTuple):
    manifest: Manifest
    records: Iterable[Record]  # which can be gone through many times
    folders: list[Path]  # that it was read from
    variables: dict[str, int]  # of each instance on which a trial stored an assignment

    def scenario_path(self, record: Record) -> Path:
        paths = [folder / record.scenario_file for folder in self.folders]
        return next((each for each in paths if each.exists()), paths[0])

    def selected(
        self,
        variants: Collection[str] | None = None,
        instances: Collection[str] | None = None,
        baseline: str | None = None,
    ) -> "StoredStudy":
        manifest = self.manifest
        known = dict.fromkeys(each.name for each in manifest.instances)
        for name in instances or ():
            if name not in known:
                raise InputError(f"no instance is {excerpt(name)}; {suggest(name, known)}")
        everyone = manifest.configurations
        chosen = everyone if variants is None else named(variants, everyone)
        names = set(known if instances is None else instances)
        if not chosen or not names:
            raise InputError(f"the selection has no {'instance' if chosen else 'variant'}")
        if baseline is not None and not any(c in chosen for c in named([baseline], everyone)):
            raise InputError(f"the baseline {excerpt(baseline)} is not among the chosen variants")
        chosen = [replace(each, reference=None) for each in chosen] if baseline else chosen
        baselines = named([baseline], chosen) if baseline else baselines_among(chosen, everyone)

        labels = {each.label for each in chosen}
        records = Trials(
            manifest, (r for r in self.records if r.label in labels and r.instance in names)
        )
        seeds = {each.seed for each in records}
        whole = (len(chosen), len(names)) == (len(everyone), len(known))
        all_seeds = whole or not seeds or not self.folders[1:]
        part = replace(
            manifest,
            configurations=with_references(chosen, baselines),
            instances=[each for each in manifest.instances if each.name in names],
            # The folders of a merged study may each have seeds of their own.
            seeds=[s for s in manifest.seeds if s in seeds or all_seeds],
            varied=[key for key in manifest.varied if any(key in c.values for c in chosen)],
            profiles={t: [n for n in each if n in labels] for t, each in manifest.profiles.items()},
        )
        return self._replace(manifest=part, records=records)

    def holes(self) -> str | None:
        """Return a warning if merged folders do not fill the grid that they span."""
        manifest = self.manifest
        whole = len(manifest.configurations) * len(manifest.instances) * len(manifest.seeds)
        if not self.folders[1:] or (present := sum(1 for _ in self.records)) == whole:
            return None
        return (
            f"the folders have {present:,} of the {whole:,} trials of all their variants, "
            "instances and seeds, so the means are not all over the same ones"
        )

    def in_unit(self, gap: str) -> "StoredStudy":
        """Return the study with this unit of gaps. Its own targets hold only in its own unit."""
        if gap == self.manifest.gap:
            return self
        dropped = f"the study's targets are not used, since its own gaps are {self.manifest.gap}"
        cautions = self.manifest.cautions + [dropped] * bool(self.manifest.targets)
        return self._replace(
            manifest=replace(self.manifest, gap=gap, targets=[], cautions=cautions)
        )

    def with_defined_gaps(self) -> tuple["StoredStudy", str | None]:
        """Return the study less the instances that have no gap in its unit, and a warning."""
        if self.manifest.gap == ABSOLUTE:
            return self, None
        best = best_costs(self.manifest, self.records)
        lacking = {each.name: None for each in self.manifest.instances if not best.get(each.name)}
        tried = {each.instance for each in self.records if each.error is None}
        zero = [name for name in lacking if name in best]
        unsolved = [name for name in lacking if name not in best and name in tried]
        reasons = [f"the best cost of {listing(zero)} is 0"] * bool(zero)
        reasons += [f"nothing feasible is known on {listing(unsolved)}"] * bool(unsolved)
        why = f"{', and '.join(reasons)}, so gaps there have no percentage"
        if rest := [each.name for each in self.manifest.instances if each.name not in lacking]:
            part = self.selected(instances=rest) if lacking else self
            return part, f"{why}, and are left out of statistics and figures" if reasons else None
        return self.in_unit(ABSOLUTE), f"{why}; all gaps are absolute instead" if reasons else None


@dataclass(frozen=True)
class _Journal:
    folder: Path

    def __iter__(self) -> Iterator[Record]:
        return read_records(self.folder)


def streamed_study(folder: Path) -> StoredStudy:
    """Return a study whose trials stay on disk, so that any number of them fits in memory."""
    return StoredStudy(read_manifest(folder), _Journal(folder), [folder], {})


def read_study(folder: Path) -> StoredStudy:
    """Read a study into memory, where no later change of its folder affects it."""
    if not (folder / MANIFEST).exists():
        why = f"it has no {MANIFEST}" if folder.is_dir() else "there is no such folder"
        raise InputError(f"{folder}: not a study: {why}")
    manifest, variables = read_manifest(folder), {}

    def measured() -> Iterator[Record]:
        for record in read_records(folder):
            if record.assignment is not None:
                variables[record.instance] = len(record.assignment)
            yield record

    try:
        trials = Trials(manifest, measured())
    except KeyError as error:
        what = excerpt(error.args[0])
        raise InputError(
            f"{folder / JOURNAL}: a trial has {what}, which {MANIFEST} lacks"
        ) from None
    return StoredStudy(manifest, trials, [folder], variables)
