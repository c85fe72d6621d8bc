"""Checks that two studies mean the same by each name, so that they can be merged."""

from collections.abc import Container, Iterator
from typing import Any

from actors.output.stored_scenarios import difference, stored_scenario
from actors.studies.records import Record
from actors.studies.stored import StoredStudy
from actors.transport import TRANSPORTS
from core.errors import InputError, listing

# The first two are compared by their content. The others have no say in a finished trial.
NOT_SETTINGS = ("instance", "initial", "timeout", "on_failure")


class StudyPair:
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
        """Refuse a label whose method gives other results in the release of one study."""
        one, other = self._studies
        theirs = {each.label for each in other.records if each.error is None}
        shared = {r.label: r for r in one.records if r.error is None and r.label in theirs}
        versions = [each.manifest.versions for each in self._studies]
        for key in versions[0] | versions[1]:
            revisions = [_revision(each, key) for each in versions]
            if " on " in key and None not in revisions and revisions[0] != revisions[1]:
                for label, record in shared.items():
                    scenario = self._scenario(one, record)
                    block = scenario["algorithm"]
                    methods = [*(block if type(block) is list else [block]), scenario["topology"]]
                    if key.partition(" on ")[0] in (each["name"] for each in methods):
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
    """Return None if the study has only other kinds of problem. Release 0.1 stored no revisions,
    and 0.2 none of a topology: those were the first."""
    kinds = {each.partition(" on ")[2] for each in versions if " on " in each}
    return versions.get(key, "1") if not kinds or key.partition(" on ")[2] in kinds else None
