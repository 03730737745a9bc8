import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Literal, NamedTuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.codec import decode, encode, encode_sparse, refusing
from core.errors import InputError
from core.network.columns import Floats
from core.text import from_recipe, tr, with_recipes


class Tag(NamedTuple):
    kind: Literal["tag", "lock"]
    remote: bool = False


@dataclass(frozen=True)
class Sample:
    count: int
    max_a: float = math.inf
    notes: tuple[str, ...] = ()
    tag: Tag | None = None
    time: datetime | None = None
    moved: frozenset[str] = frozenset()
    output_kva: Mapping[str, complex] = field(default_factory=dict)


NOON = datetime(2025, 1, 31, 12, tzinfo=UTC)
FULL = Sample(2, 1.5, ("a",), Tag("lock", True), NOON, frozenset("cab"), {"G": 1 + 2j})


def through_a_file(value):
    return json.loads(json.dumps(with_recipes(encode(value))), object_hook=from_recipe)


def test_a_record_is_plain_json_data():
    assert encode(replace(FULL, count=np.int64(2), max_a=np.float64(1.5))) == {
        "count": 2,
        "max_a": 1.5,
        "notes": ["a"],
        "tag": ["lock", True],
        "time": "2025-01-31T12:00:00+00:00",
        "moved": ["a", "b", "c"],
        "output_kva": {"G": [1.0, 2.0]},
    }
    assert encode_sparse(Sample(0, notes=("a",))) == {"count": 0, "notes": ["a"], "output_kva": {}}
    assert "notes" not in encode(FULL, without=["notes"])


@given(
    st.builds(
        Sample,
        max_a=st.floats(allow_nan=False),
        notes=st.lists(st.text()).map(tuple),
        tag=st.none() | st.builds(Tag, remote=st.booleans()),
        time=st.datetimes(timezones=st.none() | st.just(UTC)),
        moved=st.frozensets(st.text()),
        output_kva=st.dictionaries(st.sampled_from("GH"), st.complex_numbers(allow_nan=False)),
    )
)
def test_what_is_written_is_read_back(sample):
    assert decode(Sample, through_a_file(sample)) == sample


def test_a_translatable_text_keeps_its_recipe():
    note = tr("Switch {id} is open.", id="7")
    assert decode(Sample, through_a_file(Sample(1, notes=(note,)))).notes[0].recipe == note.recipe


def test_unknown_keys_are_passed_over_and_missing_ones_take_their_default():
    assert decode(Sample, {"count": 1, "later": [], "tag": ["tag"]}) == Sample(1, tag=Tag("tag"))


def test_a_dataclass_is_read_as_its_constructor_makes_it():
    (found,) = decode(dict[str, list[Sample]], {"a": [{"notes": [], "count": 1}]})["a"]
    assert list(vars(found).items()) == list(vars(Sample(1)).items())


def test_given_fields_are_not_read():
    assert decode(Sample, {"count": "damaged", "max_a": 3}, count=5) == Sample(5, 3.0)


def test_an_array_keeps_its_shape():
    array = np.array([[1.0, math.inf], [3.0, 4.0]])
    assert decode(Floats, through_a_file(array)).tolist() == array.tolist()


@pytest.mark.parametrize(
    ("kind", "record"),
    [
        (Sample, {}),
        (Sample, []),
        *((Sample, {"count": value}) for value in ("1", 1.5, True, None)),
        *((Sample, {"count": 1, "max_a": value}) for value in ("1", False, 10**400)),
        *((Sample, {"count": 1, "notes": value}) for value in ("ab", [1], {"a": 1})),
        *((Sample, {"count": 1, "tag": value}) for value in ([], ["key"], ["tag", "no"])),
        (Sample, {"count": 1, "time": "noon"}),
        (Sample, {"count": 1, "output_kva": {"G": [1]}}),
        *((Floats, value) for value in (1, "1", ["1"], [True], [None], [[1], [1, 2]])),
    ],
)
def test_no_value_is_coerced(kind, record):
    with pytest.raises(InputError, match="Damaged"), refusing("Damaged"):
        decode(kind, record)
