import json
import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

import core
from core.errors import InputError, WriteError
from core.formats.drill_call import call
from core.formats.drill_file import read_scenario
from core.formats.held_study import held_study
from core.formats.save import save_network
from core.formats.study_file import read_study
from reconfig_desktop.cli.main import main
from tests.drills.play import network

VERSION_10 = Path(__file__).parent.parent / "formats" / "version-10-drill.reconfig"
MAKE = "drill real.reconfig --out d.reconfig --effort 0.02 --repair-hours 1"


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_network(replace(network(), is_drill=False), "real.reconfig")

    def command(words, status=0):
        before = {path: path.read_bytes() for path in Path().glob("*.reconfig")}
        assert main([*words.split(), "--json"]) == status
        out, error = capsys.readouterr()
        if not status:
            return json.loads(out)
        assert before == {path: path.read_bytes() for path in Path().glob("*.reconfig")}
        assert error.count("\n") == 1
        return error

    return command


def test_the_ordinary_commands_play_a_drill_to_full_marks(run):
    real = Path("real.reconfig").read_bytes()
    run(f"{MAKE} --fault-branch a3-a4 --at 23:50")
    assert run("drill d.reconfig --score --seed 1")["score"] == 0
    shown = run("incident d.reconfig")
    while not shown["drill"]["complete"]:
        if step := shown["next_step"]:
            shown = run(f"incident d.reconfig --acknowledge --done {step['number']} --operator Ana")
        elif not shown["suspect_branches"]:
            shown = run("incident d.reconfig --restore")
        elif (move := shown["next_moves"]["moves"][0])["kind"] == "indicator":
            shown = run(f"incident d.reconfig --seen {move['indicator']}")
        else:
            shown = run("incident d.reconfig --move 1")
            shown = (
                run("incident d.reconfig --nothing-found") if move["kind"] == "patrol" else shown
            )
    marked = run("drill d.reconfig --score")
    assert marked["score"] == 100 and marked["trainee"] == "Ana" and not marked["unsafe_actions"]
    assert marked["customer_minutes"] == pytest.approx(marked["best_customer_minutes"])
    assert marked["customer_minutes"] == pytest.approx(shown["customer_minutes"])
    assert Path("real.reconfig").read_bytes() == real


def test_a_recorded_close_acts_on_the_field_and_a_rewind_undoes_it(run):
    run(f"{MAKE} --seed 3 --difficulty easy")
    shown = run(
        "incident d.reconfig --record-closed " + run("incident d.reconfig")["present"]["opened"][0]
    )
    assert shown["drill"]["minute"] == 1 and shown["present"]["opened"]
    assert [each["kind"] for each in run("drill d.reconfig --score")["unsafe_actions"]] == ["fault"]
    assert "--out" in run("drill d.reconfig --rewind 1", 2)
    marked = run("drill d.reconfig --rewind 1 --out e.reconfig --follow --score")
    assert marked["score"] == 100 and marked["rewinds"] == [0] and marked["advised_actions"]


def test_two_drills_that_have_looked_alike_show_the_trainee_the_same(run):
    seen = []
    for events in ("a2-a3", "a3-a4,b1-b2@50 --stuck sw-3 --false-indicator a2-a3"):
        run(f"{MAKE} --overwrite --at 2030-05-06T12:00 --fault-branch {events}")
        exports = "--export r.json --handover h.json --export-patrol p.csv"
        shown = [run("drill d.reconfig --wait 1"), run(f"incident d.reconfig {exports}")]
        seen.append([shown, *(Path(name).read_text() for name in ("r.json", "h.json", "p.csv"))])
    assert seen[0] == seen[1]
    assert "sw-3" not in json.dumps(read_study(Path("d.reconfig")).studies["restoration"]["drill"])


@pytest.mark.parametrize(
    "flag", ["export", "export-order", "export-log", "handover", "export-patrol"]
)
def test_every_export_says_that_it_is_a_drill(run, flag):
    run(f"{MAKE} --fault-branch a2-a3")
    run("incident d.reconfig --restore")
    more = ["json"] * (flag != "export-patrol")
    for kind in ("csv", "xlsx", *more):
        run(f"incident d.reconfig --{flag} out.{kind} --log-kind fault")
        if kind == "xlsx":
            text = str([list(page.values) for page in load_workbook("out.xlsx")])
        else:
            text = Path(f"out.{kind}").read_text("utf-8")
        assert "DRILL" in text, kind
    assert run("restore d.reconfig")["for_switching"] is False


def test_a_drill_and_a_real_study_never_replace_each_other(run):
    run(f"{MAKE} --seed 1")
    assert "no drill" in run("drill sections-53 --out real.reconfig --overwrite", 2)
    assert "is a drill" in run("convert sections-53 d.reconfig --overwrite", 2)
    for words in ("--score", "--open cb-a", "--wait"):
        assert "no drill" in run(f"drill real.reconfig {words}", 2)
    with held_study("real.reconfig") as held, pytest.raises(WriteError):
        held.write_studies(read_study(Path("d.reconfig")).studies)
    with pytest.raises(WriteError):
        call("d.reconfig").save("real.reconfig", overwrite=True)


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"events": [{"kind": "fault_bus", "id": "a2", "minute": "soon"}]}', "'minute'"),
        ('{"events": [{"kind": "fault_bus", "id": "a2"}], "titel": ""}', "no key 'titel'"),
        ('{"events": [{"kind": "fault_bus", "id": "a2", "minute": NaN}]}', "Event 1"),
        ('{"events": [{"kind": "fault_bus", "id": "z9"}]}', "no bus z9"),
        ('{"events": [{"kind": "fault_bus", "id": "a2"}], "network": "0"}', "another network"),
        ('{"events": [{"kind": "fault_bus", "id": "a2"}], "options": {"v_min": "x"}}', "--v-min"),
        ('{"events": [{"kind": "stuck", "id": "tie"}]}', "needs a fault"),
    ],
)
def test_a_bad_scenario_gets_one_message(run, scenario, cause):
    Path("s.json").write_text(scenario)
    error = run(f"{MAKE} --scenario s.json", 2)
    assert "s.json" in error and cause in error


@pytest.mark.parametrize(
    "damage",
    [
        {"scenario": "AAAA"},
        {"minute": -1},
        {"acts": [{"kind": "step"}]},
        {"acts": [{"kind": "read", "id": "nowhere"}]},
        {"acts": [{"kind": "patrol"}]},
    ],
)
def test_a_damaged_or_foreign_drill_gets_one_message(run, damage):
    run(f"{MAKE} --seed 1")
    assert "another network" in run("drill sections-53 --scenario d.reconfig --out e.reconfig", 2)
    record = json.loads(Path("d.reconfig").read_text())
    record["studies"]["restoration"]["drill"] |= damage
    Path("d.reconfig").write_text(json.dumps(record))
    assert "damaged" in run("drill d.reconfig --score", 2)
    assert "damaged" in run("incident d.reconfig", 2)


def test_a_past_incident_becomes_a_drill_with_the_switches_as_they_stood(run):
    run("incident real.reconfig --record-open ds")
    run("incident real.reconfig --tripped cb-a --unseen a1-a2")
    wrong = run("incident real.reconfig")["log"][-1]["number"]
    assert "where the fault" in run(f"{MAKE} --from-incident 1", 2)
    run(f"incident real.reconfig --withdraw {wrong} --mark-failed sw-3 --mark-remote-failed tie")
    run("incident real.reconfig --fault-branch a2-a3")
    run(f"{MAKE} --from-incident 1")
    scenario = read_scenario("d.reconfig", core.load_network("d.reconfig"))
    assert scenario.switched == ("ds",)
    assert {(event.kind, event.id, event.minute) for event in scenario.events} == {
        ("fault_branch", "a2-a3", 0),
        ("false_indicator", "a1-a2", 0),
        ("stuck", "sw-3", 0),
        ("remote_failed", "tie", 0),
    }
    assert run("drill d.reconfig --follow --score")["score"] == 100


def test_with_the_adviser_off_nothing_is_advised(run):
    run(f"{MAKE} --fault-branch a2-a3 --no-adviser")
    shown = run("incident d.reconfig")
    assert not (shown["suspect_buses"] or shown.get("next_moves") or shown.get("suspect_area"))
    for words in (
        "incident d.reconfig --restore",
        "drill d.reconfig --hint",
        "restore d.reconfig",
        "restore d.reconfig --normal-state --tripped cb-a",
        "locate d.reconfig --relay cb-a",
    ):
        assert "adviser is off" in run(words, 2)
    with pytest.raises(InputError, match="adviser is off"):
        core.restore(core.load_network("d.reconfig"))
    run("drill d.reconfig --open sw-3,ds --tag sw-3,ds,tie --permit a3")
    run("drill d.reconfig --cancel-permit a3")
    assert run("restore d.reconfig")["plans"]  # The way back is not withheld.
    run(f"{MAKE} --fault-branch a2-a3 --overwrite")
    assert run("restore d.reconfig")["plans"] and run("locate d.reconfig --relay cb-a")


def test_no_fault_is_drawn_unasked_and_a_late_one_is_not_announced(run):
    assert "Name a fault too" in run(f"{MAKE} --stuck sw-2", 2)
    assert run(f"{MAKE} --stuck sw-2 --seed 3")["messages"]
    assert "All is quiet" in run(f"{MAKE} --fault-bus a3@30 --overwrite")["briefing"]


def test_python_plays_and_exports(run):
    result = call("real.reconfig", fault_branch="a2-a3", effort=0.02)
    result.drill.follow_adviser()
    result.save("d.reconfig")
    marked = core.drill("d.reconfig", score=True)
    tables = {name: pd.DataFrame(table) for name, table in marked.tables().items()}
    assert tables["summary"].score[0] == 100 and len(tables["decisions"]) > 2
    marked.export("record.xlsx")
    assert "Decisions" in load_workbook("record.xlsx").sheetnames
    with pytest.raises(InputError):
        marked.export("record.txt")


def test_a_drill_that_version_10_saved_under_way_goes_on(run):
    shutil.copy(VERSION_10, "old.reconfig")
    shown = run("incident old.reconfig")
    assert shown["unconfirmed_steps"] and len(shown["drill"]["jobs"]) == 1
    assert run("drill old.reconfig --follow --finish --score")["score"] >= 95


def test_an_accident_is_saved_although_the_command_had_more_to_do(run):
    run(f"{MAKE} --fault-branch a1-a2")
    run("drill d.reconfig --open sw-2,sw-3 --tag sw-2,sw-3 --permit a2")
    assert run("incident d.reconfig --record-closed cb-a,sw-2,sw-3")["drill"]["ended"]
    assert "is over" in run("incident d.reconfig --record-closed tie", 2)
    assert run("drill d.reconfig --score")["score"] == 0


def test_every_sheet_of_an_exported_order_is_marked(run):
    run(f"{MAKE} --fault-branch a2-a3")
    run("restore d.reconfig --export o.xlsx")
    sheets = load_workbook("o.xlsx").worksheets
    assert len(sheets) > 2 and all(each["A2"].value.startswith("DRILL") for each in sheets)


def test_a_crews_sheet_of_a_storm_in_a_drill_is_marked(run):
    run(f"{MAKE} --fault-branch a2-a3")
    Path("damage.csv").write_text("branch,repair_hours\na1-a2,1\n")
    run("storm d.reconfig --normal-state --damage damage.csv --crews 1 --export o.xlsx")
    book = load_workbook("o.xlsx")
    assert "Crew 1" in book.sheetnames
    assert all(each["A2"].value.startswith("DRILL") for each in book.worksheets)
