"""Sends bytes between MPI ranks, without blocking and without busy waiting."""

import os
import struct
import time
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from actors.failures import describe
from actors.output import terminal
from actors.transports.children import ignore_signals
from core import machine
from core.errors import InputError

FRAME, WORK, PIECE, SHUTDOWN = range(4)  # tags
SHORTEST_SLEEP, LONGEST_SLEEP = 2e-5, 0.01
SHUTDOWN_SECONDS = 30
LAUNCHERS_VARIABLES = [
    ("PMI_RANK", "PMI_SIZE"),
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMIX_RANK", "SLURM_NTASKS"),
]
PLACE = struct.Struct("256s1024s")  # a host's name, and a bit for each of its cores


class Mail(NamedTuple):
    rank: int
    tag: int
    data: bytearray
    pieces: list[bytearray]  # that came with work


class Communicator:
    def __init__(self, mpi: Any) -> None:
        self._mpi, self._world = mpi, mpi.COMM_WORLD
        self.rank: int = self._world.Get_rank()
        self.size: int = self._world.Get_size()
        self.shut_down = False  # whether rank 0 has sent SHUTDOWN
        self._status = mpi.Status()
        self._in_flight: list[tuple[Any, Hashable]] = []
        self._held: dict[Hashable, tuple[int, bytes] | None] = {}
        self._pieces: list[bytearray] = []  # of the work that is on its way here
        self._active_at = time.monotonic()
        self.places = self._gather_places()  # each rank's host, and a mask of its cores

    def send(self, rank: int, data: bytes, tag: int = FRAME, replacing: Hashable = None) -> None:
        """Start sending. While an earlier message with the key `replacing` is still on its way,
        hold this one back, in place of any other that is held under that key."""
        if replacing in self._held:
            self._held[replacing] = rank, data
            return
        if replacing is not None:
            self._held[replacing] = None
        self._in_flight.append((self._world.Issend(data, rank, tag), replacing))
        self._active_at = time.monotonic()

    def send_work(self, rank: int, data: bytes, pieces: Iterable[Any]) -> None:
        """From rank 0: send work, with the pieces of an instance, each as a message of its own."""
        for piece in pieces:
            self.send(rank, piece, PIECE)
        self.send(rank, data, WORK)

    def receive(self) -> Iterator[Mail]:
        """Yield each message that has come, up to 1000 at a time."""
        self._complete_sends()
        for _ in range(1000):
            if (message := self._world.Improbe(status=self._status)) is None:
                return
            rank, tag = self._status.Get_source(), self._status.Get_tag()
            message.Recv(data := bytearray(self._status.Get_count()))
            self._active_at = time.monotonic()
            if tag == SHUTDOWN:
                self.shut_down = True
            elif tag == PIECE:
                self._pieces.append(data)
            elif tag == WORK:
                pieces, self._pieces = self._pieces, []
                yield Mail(rank, tag, data, pieces)
            else:
                yield Mail(rank, tag, data, [])

    def is_told_to_shut_down(self) -> bool:
        """Look for SHUTDOWN without receiving anything, so that a second thread may ask."""
        return self.shut_down or bool(self._world.Iprobe(source=0, tag=SHUTDOWN))

    def sleep(self) -> None:
        """Sleep briefly, and longer the less is happening. MPI's own waits keep a core busy."""
        idle = time.monotonic() - self._active_at
        time.sleep(min(max(idle / 8, SHORTEST_SLEEP), LONGEST_SLEEP))

    def finalize(self) -> None:
        """Wait until rank 0 has sent SHUTDOWN, and all ranks have received every message."""
        for rank in range(1, self.size) if self.rank == 0 else ():
            self.send(rank, b"", SHUTDOWN)
        while self.rank and not self.shut_down:
            self._discard_mail()
        barrier, deadline = None, time.monotonic() + SHUTDOWN_SECONDS
        while barrier is None or not barrier.Test():
            self._discard_mail()
            if barrier is None and not self._in_flight:
                barrier = self._world.Ibarrier()
            if self.rank == 0 and time.monotonic() > deadline:
                self.abort("a rank does not answer")

    def abort(self, reason: str) -> None:
        terminal.fail(f"rank {self.rank}: {reason}")
        self._world.Abort(1)

    def _gather_places(self) -> list[tuple[bytes, int]]:
        mask = sum(1 << core for core in machine.allowed_cores())
        own = PLACE.pack(self._mpi.Get_processor_name().encode(), mask.to_bytes(1024))
        gathering = self._world.Iallgather(own, everyone := bytearray(PLACE.size * self.size))
        while not gathering.Test():
            self.sleep()
        return [(host, int.from_bytes(cores)) for host, cores in PLACE.iter_unpack(everyone)]

    def _discard_mail(self) -> None:
        if not list(self.receive()):
            self.sleep()

    def _complete_sends(self) -> None:
        done = set(self._mpi.Request.Testsome([each for each, _ in self._in_flight]) or ())
        delivered = [self._in_flight[n][1] for n in done]
        self._in_flight = [each for n, each in enumerate(self._in_flight) if n not in done]
        for key in delivered:
            if waiting := self._held.pop(key, None):
                self.send(*waiting, replacing=key)


def mpi_launch() -> tuple[int, int]:
    """Return this process's rank and the number of ranks, from the launcher's environment."""
    for rank, size in LAUNCHERS_VARIABLES:
        if os.environ.get(rank, "").isdecimal() and os.environ.get(size, "").isdecimal():
            return int(os.environ[rank]), int(os.environ[size])
    return 0, 1


@cache
def communicator() -> Communicator:
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        remedy = "install the extra antsat[mpi] and, if the machine has no MPI, the package mpich"
        raise InputError(f"MPI is not available ({str(error).splitlines()[0]}); {remedy}") from None
    return Communicator(MPI)


@contextmanager
def joined() -> Iterator[Communicator]:
    """Join MPI for the block. Only rank 0 acts on signals, and the others stay until it is done."""
    comm = communicator()
    if comm.rank:
        ignore_signals()
    try:
        if comm.size == 1 < mpi_launch()[1]:
            raise InputError("mpi4py sees one rank: it uses another MPI than this mpiexec's")
        yield comm
    except (Exception, SystemExit) as error:
        if comm.rank:  # rank 0 would wait for it for ever
            comm.abort(describe(error))
        raise
    finally:
        comm.finalize()
