"""The study directory. Trials are stored in `trials.jsonl`, and `trials.csv` is made from that."""

import fcntl
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path

import msgspec
from msgspec.structs import replace

from actors.output import files
from actors.output.tables import csv_line
from actors.studies.plan import Plan
from actors.studies.records import FORMAT, Key, Manifest, Record
from actors.studies.resuming import Resumption
from actors.studies.rows import Rows
from core.errors import InputError

MANIFEST, JOURNAL, TABLE, LOCK = "study.json", "trials.jsonl", "trials.csv", ".lock"
PENDING = "redo.jsonl"  # new trials that wait to replace old ones
_decode = msgspec.json.Decoder(Record).decode


def read_manifest(path: Path) -> Manifest:
    return files.read_stored(path / MANIFEST, Manifest, "study", FORMAT)


def read_records(path: Path, name: str = JOURNAL) -> Iterator[Record]:
    """Yield the stored trials. Skip a last line that was cut off when the study was killed."""
    with suppress(FileNotFoundError), (path / name).open("rb") as journal:
        for number, line in enumerate(journal, 1):
            if line.endswith(b"\n") and line.strip():
                try:
                    yield _decode(line)
                except msgspec.DecodeError as error:
                    raise InputError(f"{journal.name}:{number}: not a trial: {error}") from None


def _encoded(record: Record) -> bytes:
    return msgspec.json.encode(record) + b"\n"


def refuse_if_taken(path: Path) -> None:
    advice = "continue that study with --resume, or choose a new folder"
    files.refuse_if_taken(path, (MANIFEST, JOURNAL, TABLE), advice)
    files.refuse_if_taken(path, ("result.json",), "it is a run's, so choose a new folder")


class StudyDirectory:
    """The trials of the labels `redo` are run again. The new ones replace the old ones in one step,
    once all of them have succeeded, so that the journal never mixes two programs under one name."""

    def __init__(self, path: Path, plan: Plan, redo: Collection[str] = ()) -> None:
        self.path, self._plan, self._redo = path, plan, redo
        self.finished: set[Key] = set()
        self.replacing: set[str] = set()  # the labels whose old trials are still in the journal
        self.taken_over = 0  # new trials that an unfinished `--redo` has left
        self._stored: set[str] = set()
        self._rows = Rows(plan.manifest, ())  # the best cost seen is not known until the end

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Lock the folder for the block, keep its finished trials, and finally sort its table."""
        files.claim(self.path, LOCK)
        with (self.path / LOCK).open("w") as lock:
            try:
                fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise InputError(f"{self.path}: another study is running in this folder") from None
            except OSError:
                pass  # the file system has no locks
            self._keep_finished()
            manifest = msgspec.json.format(msgspec.json.encode(self._plan.manifest))
            files.replace(self.path / MANIFEST, manifest.decode() + "\n")
            (self.path / "scenarios").mkdir(exist_ok=True)
            self._write_table()
            yield
            self._replace_old_trials()
            self._write_table()

    def add(self, record: Record) -> None:
        cell = self._plan.cell_of[record.label, record.instance]
        record = replace(record, settings=cell.settings, code=cell.code)
        if record.fingerprint not in self._stored:
            values = cell.scenario.resolved()
            del values["seed"]
            files.replace(self.path / record.scenario_file, files.as_yaml(values))
            self._stored.add(record.fingerprint)
        if record.label in self.replacing:
            files.append(self.path / PENDING, _encoded(record))
        else:
            files.append(self.path / JOURNAL, _encoded(record))
            line = csv_line(self._rows.trial(record).values())
            files.append(self.path / TABLE, line.encode(errors="backslashreplace"))
        if record.error is None:
            self.finished.add(record.key)

    def _keep_finished(self) -> None:
        """Drop failed and cut-off trials, to be run again. If one is refused, change nothing."""
        self._rewrite(JOURNAL, self._checked())
        if self.replacing:
            self.finished = {key for key in self.finished if key[0] not in self.replacing}
            before = len(self.finished)
            self._rewrite(PENDING, self._newly_finished(self._still_pending()))
            self.taken_over = len(self.finished) - before

    def _checked(self) -> Iterator[Record]:
        plan = self._plan
        stored = read_manifest(self.path) if (self.path / MANIFEST).exists() else plan.manifest
        resumption = Resumption(self.path, plan, stored, self._redo)
        for record in self._newly_finished(read_records(self.path)):
            if record.label in self._redo:
                self.replacing.add(record.label)
            yield resumption.checked(record)
        resumption.refuse_changes()

    def _still_pending(self) -> Iterator[Record]:
        """Yield the trials of a `--redo` that was cut short, as far as they are still wanted."""
        seeds = set(self._plan.manifest.seeds)
        for record in read_records(self.path, PENDING):
            cell = self._plan.cell_of.get((record.label, record.instance))
            if cell and cell.gave(record) and cell.label in self.replacing and record.seed in seeds:
                yield record

    def _newly_finished(self, records: Iterable[Record]) -> Iterator[Record]:
        for record in records:
            if record.error is None and record.key not in self.finished:
                self.finished.add(record.key)
                yield record

    def _replace_old_trials(self) -> None:
        keys = map(self._plan.key, self._plan.trials())
        if self.replacing and all(k in self.finished for k in keys if k[0] in self.replacing):
            kept = (each for each in read_records(self.path) if each.label not in self.replacing)
            self._rewrite(JOURNAL, chain(kept, read_records(self.path, PENDING)))
            (self.path / PENDING).unlink()
            self.replacing.clear()

    def _rewrite(self, name: str, records: Iterable[Record]) -> None:
        draft = self.path / f".{name}.new"
        try:
            with files.writing(self.path / name), draft.open("wb") as file:
                file.writelines(map(_encoded, records))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self.path / name)
        finally:
            draft.unlink(missing_ok=True)

    def _write_table(self) -> None:
        rows = Rows(self._plan.manifest, read_records(self.path))
        body = (each.values() for each in rows.trials(read_records(self.path)))
        files.replace(self.path / TABLE, "".join(map(csv_line, chain([rows.trial_columns], body))))
