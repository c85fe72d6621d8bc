"""A parcel's note, with plain values."""

from collections import Counter
from functools import reduce

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from actors.messages import RoundMessage
from actors.transports.frames import Frame
from antsat import Parcel
from tests.topologies.test_decisions import costing
from topologies.parts.notes import NOTE_BYTES, NOTE_DEPTH

SCALARS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers() | st.integers(-(2**200), 2**200),
    st.sampled_from([2**64 - 1, 2**64, -(2**63), -(2**63) - 1, "\ud83d\ude00", "\udc80"]),
    st.floats(),
    st.text("a\0é蟻"),
    st.binary(),
)
NOTES = st.recursive(
    SCALARS,
    lambda inner: st.one_of(
        st.lists(inner),
        st.lists(inner).map(tuple),
        st.dictionaries(SCALARS | st.tuples(SCALARS, SCALARS), inner),
    ),
    max_leaves=10,
)


def nested(levels, copies=1):
    return reduce(lambda inner, _: [inner] * copies, range(levels), 0)


def cycle():
    note = {}
    note["self"] = [note]
    return note


@given(NOTES)
def test_a_note_arrives_as_it_was_sent(note):
    parcel = Parcel.of(costing(1), note=note)
    arrived = Frame.of(0, [1], RoundMessage(1, parcel)).message().parcel
    assert repr(arrived.note) == repr(parcel.note) == repr(note)
    assert {parcel: "a hub groups its answers so"}.keys() == {arrived}


def test_numpys_scalars_and_subclasses_arrive_as_plain_types():
    scalars = [np.bool_(1), np.uint64(2**63), np.float32(0.5), np.longdouble(2), np.str_("a")]
    note = Parcel.of(note=[*scalars, Counter([np.int8(3)])]).note
    assert repr(note) == repr([True, 2**63, 0.5, 2.0, "a", {3: 1}])


def test_neither_the_sender_nor_a_receiver_can_change_a_note():
    parcel = Parcel.of(note=(note := {"seen": [1]}))
    note["seen"].append(2)
    parcel.note["seen"].append(3)
    assert parcel.note == {"seen": [1]}


def test_a_note_adds_its_bytes_and_nothing_else_does():
    assert (Parcel.of(costing(1)).size, Parcel.of(costing(1), note=0.5).size) == (17, 17 + 9)
    assert (Parcel().note, Parcel.of(note=None)) == (None, Parcel())
    assert all(Parcel.of(note=note) for note in (0, False, "", []))


def test_a_note_may_reach_the_limits():
    assert Parcel.of(note=bytes(NOTE_BYTES - 3)).size == NOTE_BYTES
    assert Parcel.of(note=nested(NOTE_DEPTH)).note == nested(NOTE_DEPTH)


@pytest.mark.parametrize(
    ("note", "words"),
    [
        (bytes(NOTE_BYTES - 2), "may take 65,536 bytes"),
        (nested(NOTE_DEPTH, copies=10), "may take 65,536 bytes"),
        (nested(NOTE_DEPTH + 1), "may have 32 levels"),
        (cycle(), "holds itself"),
        ({"a": {1}}, "plain data .* not set"),
        ([costing(1)], "not Solution"),
        (np.zeros(2), "tolist"),
        (np.complex64(1), "not complex64"),
        (np.timedelta64(1, "ns"), "not timedelta64"),
    ],
    ids=range(9),
)
def test_any_other_note_is_refused(note, words):
    with pytest.raises((TypeError, ValueError), match=words):
        Parcel.of(note=note)
