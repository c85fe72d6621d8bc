"""Starts runs as the command line does, each in a process of its own, and stops them."""

import asyncio
import ctypes
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from actors.failures import Warn
from actors.output import files
from actors.output.repeating import run_command
from actors.output.run_directory import RESULT
from actors.output.terminal import printable
from actors.transports.children import PR_SET_PDEATHSIG, SIGNAL_NAMES
from core.errors import InputError

TRANSCRIPT = "lab.log"  # a run's command, and then all that it wrote to stderr
ENDING_SECONDS = 30.0  # that stopped runs get to write their results, when the lab ends


@dataclass
class Batch:
    """Runs that go one after another, so that none takes the cores of another."""

    stem: str
    commands: Sequence[Sequence[str]]
    folders: list[Path]  # of those that have begun
    process: asyncio.subprocess.Process | None = None
    stopping: bool = False

    def stop(self) -> None:
        """End the present run, which keeps its best, and begin no more."""
        self.stopping = True
        if self.process:
            with suppress(ProcessLookupError):
                self.process.terminate()


class Launcher:
    def __init__(
        self, parent: Path, plugins: Sequence[str], warn: Warn, on_end: Callable[[Path], None]
    ) -> None:
        """New runs go into `parent`. `on_end` gets the folder of each that has ended."""
        self._parent, self._plugins, self._warn, self._on_end = parent, plugins, warn, on_end
        self._batches: dict[asyncio.Task[None], Batch] = {}

    def start(self, stem: str, commands: Sequence[Sequence[str]]) -> Batch:
        """Begin runs, each given as the arguments of `actors.run`. This may raise `InputError`."""
        batch = Batch(stem, commands, [files.claim_new(self._parent, stem, TRANSCRIPT)])
        task = asyncio.create_task(self._run_all(batch))
        self._batches[task] = batch
        task.add_done_callback(self._batches.pop)
        return batch

    def batch_of(self, folder: Path) -> Batch | None:
        """Return the batch of the run in this folder, unless that has ended."""
        return next((each for each in list(self._batches.values()) if folder in each.folders), None)

    @property
    def is_busy(self) -> bool:
        return bool(self._batches)

    async def close(self) -> None:
        for batch in self._batches.values():
            batch.stop()
        if self._batches:
            await asyncio.wait(list(self._batches), timeout=ENDING_SECONDS)
        for batch in self._batches.values():
            if batch.process and batch.process.returncode is None:
                batch.process.kill()

    async def _run_all(self, batch: Batch) -> None:
        try:
            for number, words in enumerate(batch.commands):
                if number:
                    batch.folders.append(files.claim_new(self._parent, batch.stem, TRANSCRIPT))
                code = await self._run(batch, words)
                self._on_end(batch.folders[-1])
                if code or batch.stopping:
                    break
        except (InputError, OSError) as error:
            self._warn(f"cannot go on with the runs of {batch.stem}: {error}")

    async def _run(self, batch: Batch, words: Sequence[str]) -> int:
        """Run one command to its end, and return its exit code."""
        folder, flags = batch.folders[-1], [f"--plugin={each}" for each in self._plugins]
        with (folder / TRANSCRIPT).open("ab", buffering=0) as transcript:
            transcript.write(f"{printable(run_command(words, self._plugins))}\n".encode())
            batch.process = await asyncio.create_subprocess_exec(
                *[sys.executable, "-m", "actors.run", *words, *flags, f"--out={folder}"],
                stdin=asyncio.subprocess.DEVNULL,
                stdout=asyncio.subprocess.DEVNULL,
                stderr=transcript,
                start_new_session=True,  # a Ctrl-C reaches the lab alone, which passes it on
                preexec_fn=_stopping_with_the_lab(),
            )
            if batch.stopping:
                batch.stop()
            code = await batch.process.wait()
            if batch.stopping and not (folder / RESULT).exists():
                transcript.write(b"error: it was stopped before the search began\n")
            elif code < 0 and not batch.stopping:
                killer = SIGNAL_NAMES.get(-code, "a signal")
                transcript.write(f"error: it was killed by {killer}\n".encode())
        return code


def _stopping_with_the_lab() -> Callable[[], object] | None:
    """Return the call by which a child asks Linux for SIGTERM, should the lab be killed."""
    if sys.platform != "linux":
        return None
    return partial(ctypes.CDLL(None).prctl, PR_SET_PDEATHSIG, int(signal.SIGTERM))
