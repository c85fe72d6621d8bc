"""The study directory. Trials are stored in `trials.jsonl`, and `trials.csv` is made from that."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec

from actors.output import files
from actors.output.tables import csv_line
from actors.studies.plan import Plan
from actors.studies.records import FORMAT, Key, Manifest, Record
from core.errors import InputError

MANIFEST, JOURNAL, TABLE, LOCK = "study.json", "trials.jsonl", "trials.csv", ".lock"
_decode = msgspec.json.Decoder(Record).decode


def read_manifest(path: Path) -> Manifest:
    return files.read_stored(path / MANIFEST, Manifest, "study", FORMAT)


def read_records(path: Path) -> Iterator[Record]:
    """Yield the stored trials. Skip a last line that was cut off when the study was killed."""
    with suppress(FileNotFoundError), (path / JOURNAL).open("rb") as journal:
        for number, line in enumerate(journal, 1):
            if line.endswith(b"\n") and line.strip():
                try:
                    yield _decode(line)
                except msgspec.DecodeError as error:
                    raise InputError(f"{journal.name}:{number}: not a trial: {error}") from None


def refuse_if_taken(path: Path) -> None:
    advice = "continue that study with --resume, or choose a new folder"
    files.refuse_if_taken(path, (MANIFEST, JOURNAL, TABLE), advice)
    files.refuse_if_taken(path, ("result.json",), "it is a run's, so choose a new folder")


class StudyDirectory:
    def __init__(self, path: Path, plan: Plan) -> None:
        self.path, self._plan = path, plan
        self.finished: set[Key] = set()
        self._cells = {(cell.label, cell.instance): cell for cell in plan.cells}
        self._stored: set[str] = set()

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
            self._write_table()

    def add(self, record: Record) -> None:
        if record.fingerprint not in self._stored:
            values = self._cells[record.label, record.instance].scenario.resolved()
            del values["seed"]
            files.replace(self.path / record.scenario_file, files.as_yaml(values))
            self._stored.add(record.fingerprint)
        files.append(self.path / JOURNAL, msgspec.json.encode(record) + b"\n")
        line = csv_line(self._plan.row(record).values())
        files.append(self.path / TABLE, line.encode(errors="backslashreplace"))

    def _keep_finished(self) -> None:
        """Drop failed and cut-off trials, to be run again. If `_check` raises, change nothing."""
        seeds, draft = set(self._plan.manifest.seeds), self.path / f".{JOURNAL}.new"
        versions = read_manifest(self.path).versions if (self.path / MANIFEST).exists() else {}
        try:
            with files.writing(self.path / JOURNAL), draft.open("wb") as kept:
                for record in read_records(self.path):
                    if record.error is None and record.key not in self.finished:
                        self._check(record, seeds, versions)
                        self.finished.add(record.key)
                        kept.write(msgspec.json.encode(record) + b"\n")
                kept.flush()
                os.fsync(kept.fileno())
            draft.replace(self.path / JOURNAL)
        finally:
            draft.unlink(missing_ok=True)

    def _check(self, record: Record, seeds: set[int], versions: dict[str, str]) -> None:
        """Raise `InputError` if a finished trial is not one that the present plan would run."""
        cell = self._cells.get((record.label, record.instance))
        if cell is None or record.seed not in seeds:
            why = "is no longer in the study"
        elif cell.fingerprint != record.fingerprint:
            why = f"had another instance, plugin or scenario ({record.scenario_file})"
        elif change := files.changed_method(versions, cell.revisions):
            why = f"cannot be compared with new ones, since {change}; start a new study"
        else:
            return
        trial = f"{record.label} on {record.instance} with seed {record.seed}"
        raise InputError(f"{self.path}: cannot resume: the finished trial {trial} {why}")

    def _write_table(self) -> None:
        plan = self._plan
        lines = {each.key: csv_line(plan.row(each).values()) for each in read_records(self.path)}
        header = plan.row(Record(plan.cells[0].label, "", 0, "", "", 0))
        body = "".join(lines.get(key, "") for key in map(plan.key, plan.trials()))
        files.replace(self.path / TABLE, csv_line(header) + body)
