"""`convert --keep-edits`: study files old and new, the control room, and what is refused."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from core.edits.edit import Edit
from core.edits.rows import with_new_ids
from core.formats.load import load_network
from core.formats.new_data import edits_of, keep_edits
from core.formats.save import save_tables
from core.formats.study_file import read_study, write_study
from core.network.build import to_tables
from core.operations.migrate import read_room
from core.operations.present import STUDY
from core.operations.saved import room_to_json
from core.variants.saved import saved_variants
from reconfig_desktop.cli.main import main
from tests.edits.support import cell, edited, filing, imported, line
from tests.operations.rooms import fault, open_devices, restore, room_for, tick

C = Edit.cell
SAVED = Path(__file__).parent.parent / "formats"
OLD, OUT = Path("old.reconfig"), Path("out.reconfig")
LOADS = [C("buses", f"{feeder}{at}", "p_kw", 130.0) for feeder in "ab" for at in range(1, 5)]


@pytest.fixture(autouse=True)
def study(tmp_path, monkeypatch, capsys):
    """A study with three edits, which a script has made in its JSON."""
    monkeypatch.chdir(tmp_path)
    save_tables(filing(), "2023")
    assert main(["convert", "2023", str(OLD)]) == 0
    record = json.loads(OLD.read_text())
    tables = record["network"]["tables"]
    tables["buses"]["columns"]["priority"][2] = 5
    tables["buses"]["columns"]["priority"][9] = 3
    tables["switches"]["columns"]["assumed"][-1] = None
    OLD.write_text(json.dumps(record))
    capsys.readouterr()


def update(capsys, *more, theirs=LOADS, ids=None, out=OUT):
    save_tables(with_new_ids(edited(filing(), *theirs), ids or {}), "2024", overwrite=True)
    status = main(["convert", "2024", str(out), "--keep-edits", str(OLD), "--json", *more])
    printed = capsys.readouterr()
    return json.loads(printed.out)["keep_edits"] if status == 0 else printed.err


def forget_the_import():
    record = json.loads(OLD.read_text())
    del record["imported"]
    OLD.write_text(json.dumps(record))


def with_studies(**studies):
    write_study(OLD, replace(read_study(OLD), studies=studies))


def work_under_permit():
    room = room_for(load_network(OLD))
    fault(room, "a2")
    order = restore(room)
    tick(room, next(at for at, each in enumerate(order.left, 1) if each.step.confirm == "permit"))
    with_studies(**{STUDY: room_to_json(room)})
    return room


def test_edits_are_carried_and_one_that_does_not_fit_stays_in_the_study(capsys):
    report = update(capsys, "--export", "all.csv", theirs=[*LOADS, Edit.remove("buses", "b4")])
    assert [each["key"] for each in report["carried"]] == ["a2", "ST"]
    assert [(each["key"], each["new"]) for each in report["held_back"]] == [("b4", 3)]
    assert [each["key"] for each in report["changes"]["gone"]] == ["b4", "B4", "SB4"]
    assert "buses,a1,Changed,p_kw,100,130" in Path("all.csv").read_text()
    network = load_network(OUT)
    assert (cell(network, "buses", "a2", "priority"), network.buses.p_kw[2]) == (5, 130)
    assert len(edits_of(network)) == 2
    assert [each.edit.key for each in read_study(OUT).report.held_back] == ["b4"]


def test_a_study_with_no_record_freezes_no_load_and_guesses_nothing(capsys):
    forget_the_import()
    report = update(capsys)
    assert [each["column"] for each in report["carried"]] == ["priority", "priority"]
    assert [each["column"] for each in report["undecided"]] == ["assumed", *["p_kw"] * 8]
    assert load_network(OUT).buses.p_kw.max() == 130
    assert len(read_study(OUT).report.held_back) == 9


def test_naming_the_first_file_decides_them_and_another_year_is_refused(capsys):
    forget_the_import()
    assert "was not imported from 2024" in update(capsys, "--imported-from", "2024")
    report = update(capsys, "--imported-from", "2023")
    assert (len(report["carried"]), report["undecided"]) == (3, [])


def test_a_column_that_an_earlier_release_did_not_read_is_no_edit(capsys):
    forget_the_import()
    cable = C("branches", "A1", "line_kind", "cable")
    save_tables(edited(filing(), cable), "2023", overwrite=True)
    report = update(capsys, "--imported-from", "2023", theirs=[cable])
    assert "branches.line_kind" in report["notes"][0]
    assert cell(load_network(OUT), "branches", "A1", "line_kind") == "cable"


def test_the_updated_study_opens_when_a_whole_table_has_gone(capsys):
    study, row = read_study(OLD), {"bus": "a1", "p_kw": 90.0, "dic_dec": 1.0}
    write_study(OLD, replace(study, tables=edited(study.tables, Edit.add("demand_response", row))))
    assert len(update(capsys, theirs=[C("buses", "a1", "p_kw", 50.0)])["held_back"]) == 1
    assert len(load_network(OUT).demand_response) == 0


def test_the_earlier_study_is_never_replaced(capsys):
    before = OLD.read_bytes()
    assert "is being read" in update(capsys, "--overwrite", out=OLD)
    assert OLD.read_bytes() == before


def test_a_workbook_gets_the_edits_but_never_leaves_a_tag_behind(capsys):
    assert "tables alone" in update(capsys, out="out.xlsx")["notes"][-1]
    assert cell(load_network("out.xlsx"), "buses", "a2", "priority") == 5
    work_under_permit()
    assert ".reconfig" in update(capsys, out="folder")
    assert not Path("folder").exists()


def test_tags_permits_and_the_log_follow_renumbered_elements(capsys):
    before = work_under_permit()
    ids = {"switches": {"SA2": "SA3", "SA3": "77"}, "buses": {"a2": "z"}}
    assert any("Stop order" in note for note in update(capsys, ids=ids)["notes"])
    network, new = load_network(OUT), ids["switches"] | ids["buses"]
    room = read_room(network, network.studies[STUDY])
    guards = [(each.kind, new.get(each.id, each.id)) for each in before.current.safeguards]
    assert [(each.kind, each.id) for each in room.current.safeguards] == guards
    assert {"tag", "permit"} <= dict(guards).keys()
    assert open_devices(room) == {new.get(name, name) for name in open_devices(before)}
    assert [e.text for e in room.log][: len(before.log)] == [e.text for e in before.log]
    assert not room.situation().conflict


def test_a_switch_with_no_record_takes_its_new_normal_position(capsys):
    before = work_under_permit()
    theirs = [Edit.add("branches", line("X", "b2", "b4")), C("switches", "SB4", "state", "open")]
    assert any("SB4 another normal" in note for note in update(capsys, theirs=theirs)["notes"])
    network = load_network(OUT)
    room = read_room(network, network.studies[STUDY])
    assert open_devices(room) == {*open_devices(before), "SB4"}


@pytest.mark.parametrize(
    "theirs",
    [
        Edit.remove("switches", "SA3"),
        Edit.add("branches", line("X", "b2", "a2")),
        Edit.add("branches", line("X", "b2", "a2", state="open", switch="load_break")),
        Edit.add("generators", {"id": "G", "bus": "a2", "max_kva": 50.0}),
    ],
)
def test_data_that_would_undo_the_safety_of_a_work_zone_are_refused(capsys, theirs):
    work_under_permit()
    assert "does not fit the new data" in update(capsys, theirs=[theirs])
    assert not OUT.exists()


def test_options_inputs_and_the_drawing_follow_and_results_go(capsys):
    with_studies(
        generation={"options": {"candidates": ["a2", "b4"], "units": 2}, "result": {"x": 1}},
        windows={"options": {"lock": ["SA2"]}, "work": [["bus", "a2"]]},
        storm={"tables": {"damage": [{"bus": "a2", "repair_hours": 2}, {"bus": "b4"}]}},
    )
    write_study(OLD, replace(read_study(OLD), positions={"a2": (7, 8)}, schematic=True))
    ids = {"buses": {"a2": "z"}, "switches": {"SA2": "9"}}
    notes = update(capsys, theirs=[Edit.remove("buses", "b4")], ids=ids)["notes"]
    assert sum("gone: b4" in note for note in notes) == 2
    assert read_study(OUT).positions == {"z": (7, 8)}
    assert read_study(OUT).studies == {
        "generation": {"options": {"candidates": ["z"], "units": 2}},
        "windows": {"options": {"lock": ["9"]}, "work": [["bus", "z"]]},
        "storm": {"tables": {"damage": [{"bus": "z", "repair_hours": 2}]}},
    }


def test_the_answers_of_the_import_are_given_again(capsys):
    Path("one.csv").write_text(
        "from_bus,to_bus,r_ohm,x_ohm,p_kw,q_kvar\n1,2,1,1,5,1\n2,3,1,1,5,1\n"
    )
    assert main(["convert", "one.csv", "a.reconfig"]) == 2
    assert main(["convert", "one.csv", "a.reconfig", "--answer", "kv=11", "--answer=source=1"]) == 0
    assert main(["convert", "one.csv", "b.reconfig", "--keep-edits", "a.reconfig"]) == 0
    assert "kv=11" in capsys.readouterr().out
    assert load_network("b.reconfig").buses.kv[0] == 11


@pytest.mark.parametrize("damage", [{"tables": "AAAA"}, {"answers": []}])
def test_a_damaged_record_of_the_import_is_named(capsys, damage):
    record = json.loads(OLD.read_text())
    OLD.write_text(json.dumps(record | {"imported": record["imported"] | damage}))
    assert "old.reconfig is damaged: its 'imported'" in update(capsys)


def test_a_study_of_version_11_opens_whole_and_can_be_updated():
    old = load_network(SAVED / "version-11.reconfig")
    assert {edit.column or edit.kind for edit in edits_of(old)} == {
        *("priority", "assumed", "pickup_a", "fitted_failures_per_year", "add", "rename")
    }
    result = keep_edits(imported(with_new_ids(filing(), {"buses": {"a4": "z"}})), old)
    assert [each.edit.key for each in result.of("held_back")] == ["b4"]
    assert saved_variants(result.network)[0].changes[0].from_bus == "z"
    room = read_room(result.network, result.network.studies[STUDY])
    assert {"tag", "permit"} <= {each.kind for each in room.current.safeguards}


@pytest.mark.parametrize("version", [*range(1, 10), "7-incident", "10-storm"])
def test_the_room_of_every_earlier_version_is_carried(version):
    old = load_network(SAVED / f"version-{version}.reconfig")
    more = Edit.add("settings", {"name": "effort", "value": "1"})
    new = keep_edits(imported(edited(to_tables(old), more)), old).network
    before, after = (read_room(each, each.studies.get(STUDY, {})) for each in (old, new))
    assert after.situation().safeguards == before.situation().safeguards
    assert len(after.log) >= len(before.log)
    assert after.is_under_way == before.is_under_way
    assert not before.is_under_way or open_devices(after) == open_devices(before)


def test_the_report_names_the_tags_and_permits_whose_ids_have_changed(capsys):
    work_under_permit()
    notes = update(capsys, ids={"switches": {"SA2": "S77", "SB4": "S78"}, "buses": {"a2": "n2"}})[
        "notes"
    ]
    said = next(note for note in notes if "tell the crews" in note)
    assert "SA2 → S77" in said and "a2 → n2" in said and "S78" not in said
