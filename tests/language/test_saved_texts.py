"""What is saved in one language opens in the language of whoever reads it."""

import json
from pathlib import Path

import pytest

from core.formats.load import import_network
from core.formats.samples import find_sample
from core.formats.study_file import StudyFile, read_study, write_study
from core.network.build import to_tables
from core.operations.field import as_places
from core.operations.saved import room_to_json
from core.text import Language, from_recipe, tr, use_language
from scripts import translations
from tests.operations.rooms import restore, room_for, tick


def study_of(sample):
    imported = import_network(sample)
    room = room_for(imported.network)
    room.place_faults(as_places(find_sample(sample).faults))
    restore(room)
    tick(room, stage="return")
    state = room_to_json(room)
    state["incidents"][0]["order"] |= {"seconds": 0, "history": []}
    return StudyFile(sample, to_tables(room.network), studies={"a": state}, report=imported.report)


@pytest.mark.parametrize("sample", ["sweden-533-demo", "valley-phases"])
def test_notes_warnings_the_log_and_the_report(portuguese, tmp_path, sample):
    write_study(tmp_path / "a.reconfig", in_portuguese := study_of(sample))
    use_language(Language())
    opened, wanted = read_study(tmp_path / "a.reconfig"), study_of(sample)
    assert opened.studies == json.loads(json.dumps(wanted.studies)) != in_portuguese.studies
    assert opened.report.sections() == wanted.report.sections()


def test_every_sentence_in_the_files_of_earlier_releases_is_still_translated():
    """A sentence that is reworded must stay marked, in `core.formats.retired_texts`."""
    saved = set()

    def note(record):
        match record.get("$text"):
            case ["tr", text, _]:
                saved.add(text)
        return record

    for path in (Path(__file__).parents[1] / "formats").glob("*.reconfig"):
        json.loads(path.read_bytes(), object_hook=note)
    assert saved and not saved - translations.extract().keys()


def test_a_saved_text_cannot_reach_into_python():
    record = {"$text": ["tr", "{id.__class__} {id}", {"id": "x"}]}
    assert from_recipe(record) == "{id.__class__} x"


@pytest.mark.parametrize(
    ("text", "name", "shown"),
    [
        ("Open switch {id}", "Switch 34", "Open Switch 34"),
        ("Close breaker {id}", "BREAKER_2", "Close BREAKER_2"),
        ("Bus {id}", "Bus 7", "Bus 7"),
        ("Bus {id}", "Busby 7", "Bus Busby 7"),
        ("Open breaker {id}", "Switch 34", "Open breaker Switch 34"),
    ],
)
def test_a_name_that_says_what_it_is_is_not_doubled(text, name, shown):
    assert tr(text, id=name) == shown
