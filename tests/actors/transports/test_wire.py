import numpy as np
import pytest

from actors.transports import wire
from core.instances import load_problem
from core.maxsat.generators import KSat
from core.wcsp.generators import Celar


@pytest.mark.parametrize("generator", [KSat(hard=5), Celar(links=20)], ids=["formula", "wcsp"])
def test_a_problem_is_the_same_after_travelling_in_small_pieces(generator, monkeypatch):
    monkeypatch.setattr(wire, "PIECE_BYTES", 1001)
    problem = load_problem(generator, print)
    arrived = wire.from_wire([bytearray(each) for each in wire.to_wire(problem)])
    values = np.zeros(problem.size, np.uint8)
    assert (arrived.checksum, arrived.evaluate(values)) == (
        problem.checksum,
        problem.evaluate(values),
    )


def test_no_piece_of_a_vast_array_is_too_long_for_mpi():
    problem = load_problem(KSat(), print)
    problem.vast = np.lib.format.open_memmap("sparse.npy", "w+", np.int32, (2**30 + 1,))
    sizes = list(map(len, wire.to_wire(problem)))
    assert max(sizes) < 2**31 < 2**32 < sum(sizes)


def test_a_matrix_keeps_its_shape_and_a_list_its_items(monkeypatch):
    monkeypatch.setattr(wire, "PIECE_BYTES", 7)
    problem = load_problem(KSat(), print)
    problem.matrix, problem.names = np.arange(6.0).reshape(2, 3).T, ["a", np.int64(2)]
    arrived = wire.from_wire([bytearray(each) for each in wire.to_wire(problem)])
    assert (arrived.matrix.tolist(), arrived.names) == ([[0, 3], [1, 4], [2, 5]], ["a", 2])
