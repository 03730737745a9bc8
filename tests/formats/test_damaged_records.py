"""A saved study that is damaged anywhere raises `InputError`, and never any other error."""

import json
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.drills.acts import Attempt
from core.errors import InputError
from core.formats.study_file import read_study
from core.generation import saved as generation
from core.generation.options import GenerationOptions
from core.network.build import build_network
from core.operations.migrate import read_room
from core.operations.saved import room_to_json
from core.operations.saved_order import order_from_json
from core.reconfiguration import saved as reconfiguration
from core.reconfiguration.options import ReconfigurationOptions
from core.screening import saved as screening
from core.screening.options import ScreeningOptions

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))
GONE = object()
VALUES = [
    *(GONE, None, True, False, 0, -1, 7, 0.5, 10**400, float("inf"), float("nan")),
    *("", "no", "1", [], [[]], ["no"], [1], {}, {"no": 1}),
]
RECORDS = [
    ("version-1", "reconfiguration"),
    ("version-1", "generation"),
    ("version-1", "screening"),
    ("version-8", "restoration"),
    ("version-9", "restoration"),
    ("version-10-storm", "restoration"),
    ("version-10-drill", "restoration"),
]


@cache
def opened(file, name):
    """Return a study's record as it is saved today, and a function that reads and writes one."""
    study = read_study(Path(__file__).with_name(f"{file}.reconfig"))
    network, state = build_network(study.name, study.tables), study.studies[name]

    def options(kind):
        return kind.for_network(network, **state["options"])

    def room_again(record):
        room = read_room(network, record)
        for incident in room.incidents:
            if incident.saved_order:
                incident.order = order_from_json(room, incident.saved_order)
        if drill := record.get("drill"):
            drill = Attempt.from_json(network, drill).to_json(drill["scenario"])
        return room_to_json(room) | ({"drill": drill} if drill else {})

    def result_again(record):
        if name == "screening":
            result = screening.from_record(network, options(ScreeningOptions), record)
            return screening.to_record(result)
        if name == "generation":
            return generation.from_saved(network, options(GenerationOptions), record).to_json()
        result = reconfiguration.from_saved(network, options(ReconfigurationOptions), record)
        return reconfiguration.to_saved(result)

    again = room_again if name == "restoration" else result_again
    return again(state if name == "restoration" else state["result"]), again


def paths(value, path=()):
    """Yield the way to each part of a record, taking only the first two items of a list."""
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value[:2]):
            yield (*path, key)
            yield from paths(each, (*path, key))


def with_value(record, path, value):
    copy = dict(record) if isinstance(record, dict) else list(record)
    if path[1:]:
        copy[path[0]] = with_value(record[path[0]], path[1:], value)
    elif value is GONE:
        del copy[path[0]]
    else:
        copy[path[0]] = value
    return copy


@pytest.mark.parametrize(("file", "name"), RECORDS)
def test_a_record_is_written_again_as_it_was_read(file, name):
    record, again = opened(file, name)
    assert again(json.loads(json.dumps(record))) == record


@pytest.mark.parametrize(("file", "name"), RECORDS)
@settings(max_examples=ROUNDS)
@given(data=st.data())
def test_damage_gives_an_input_error_and_no_other(file, name, data):
    record, again = opened(file, name)
    path = data.draw(st.sampled_from(list(paths(record))))
    with suppress(InputError):
        json.dumps(again(with_value(record, path, data.draw(st.sampled_from(VALUES)))))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("safeguards",), GONE),
        (("safeguards",), ""),
        (("begun",), GONE),
        (("planned",), "no"),
        (("moved",), "12"),
        (("order", "plans", 0, "acknowledged"), "no"),
        (("order", "plans", 0, "order", "steps", 0, "remote"), "no"),
        (("order", "plans", 0, "order", "steps", 0, "minute"), "1"),
    ],
)
def test_a_control_room_takes_no_guess_for_what_is_damaged(path, value):
    record, again = opened("version-8", "restoration")
    with pytest.raises(InputError, match="damaged"):
        again(with_value(record, ("incidents", 0, *path), value))
