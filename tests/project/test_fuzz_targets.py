import pytest
from hypothesis import given
from hypothesis import strategies as st

from tools.fuzz_targets import TARGETS


@st.composite
def mutated(draw, seeds):
    data = draw(st.sampled_from(seeds))
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(data)))
        new = draw(st.binary(max_size=4))
        data = data[:start] + new + data[start + draw(st.sampled_from([len(new), len(new), 0, 9, 10**6])) :]
    return data


@pytest.mark.parametrize("parser", TARGETS)
def test_no_damage_makes_a_parser_crash_or_break_its_promise(parser):
    target, seeds = TARGETS[parser]
    given(mutated(seeds))(lambda data: target(data))()


@pytest.mark.parametrize(
    ("parser", "old", "new"),
    [
        pytest.param("kept", b"PK\1\2\x14\3\x14", b"PK\1\2\x14\3\xd6", id="unknown version of zip"),
        pytest.param("kept", b"files/meta", b"filez/meta", id="stored file outside its folder"),
        pytest.param("old-report", b"</slub:rightsRecord>", b"</slub:rights", id="record cut off"),
        pytest.param("old-report", b'"stated-protected"', b'"stated"', id="unknown claim"),
        pytest.param("old-report", b'"status: public', b'"status: plubic', id="unknown status"),
        pytest.param("outline", b"1999/xlink'>", b"1999/\x7flink'>", id="control character in a namespace"),
    ],
)
def test_what_once_broke_a_promise_no_longer_does(parser, old, new):
    target, seeds = TARGETS[parser]
    damaged = [each.replace(old, new) for each in seeds if old in each]
    assert damaged
    for each in damaged:
        target(each)
