"""Small networks with real switchgear, each of which has one right answer."""

import re
from functools import cache
from pathlib import Path

import pytest

import core
from reconfig_desktop.cli.main import main

CASES = Path(__file__).parents[1] / "cases" / "devices"


@cache
def case(name):
    return core.load_network(CASES / name)


def restored(name, **options):
    result = core.restore(case(name), **options).to_json()
    return result, result["plans"][0]


def said(steps):
    return [f"{step['action']} {step.get('device') or step['target']}" for step in steps]


def in_order(steps, *wanted):
    places = [said(steps).index(text) for text in wanted]
    return places == sorted(places)


def test_the_far_end_of_a_cable_is_opened_and_tagged_before_the_tie_closes():
    result, plan = restored("far-end.json", fault_branch="SA")
    assert result["tripped_devices"] == ["CB-SA-1"]
    assert in_order(plan["steps"], "open LBS-SA-2", "tag LBS-SA-2", "close LBS-AB-2")
    opening = plan["steps"][said(plan["steps"]).index("open LBS-SA-2")]
    assert (opening["target"], opening["at_bus"]) == ("SA", "A")
    assert (plan["open_devices"], plan["open_branches"]) == (["CB-SA-1", "LBS-SA-2"], ["SA"])
    assert plan["operations"] == 3


def test_one_of_two_transformers_fails_and_nothing_goes_dark():
    result, plan = restored("two-transformers.json", fault_branch="T1")
    last = plan["steps"][-1]
    assert not result["affected_buses"] and not plan["unserved_kva"]
    assert plan["v_min_pu"] == pytest.approx(0.987, abs=5e-4)
    assert last["restored_kw"] == 0 and result["tripped_devices"] == ["T1 HV CB", "T1 MV CB"]


def test_the_id_of_merged_transformers_means_both():
    result, _ = restored("two-transformers.json", fault_branch="T1 + T2")
    assert {"MV1", "MV2"} <= set(result["affected_buses"])


def test_a_busbar_fault_opens_the_coupler():
    result, plan = restored("two-transformers.json", fault_bus="MV1")
    assert "coupler" in result["tripped_devices"]
    assert "MV2" not in result["affected_buses"] + plan["unserved_buses"]


def test_customers_wait_for_no_lock_and_for_no_journey_on_the_return():
    _, plan = restored("two-feeders", fault_bus="A2")
    steps, back = plan["steps"], plan["return_steps"]
    assert steps[said(steps).index("close CBA")]["minute"] == 2
    assert in_order(steps, "open a12", "tag a12", "close CBA", "close TIE", "lock a12", "hold A2")
    assert (steps[-1]["confirm"], back[0]["confirm"]) == ("permit", "clear")
    assert in_order(back, "unlock a12", "untag a12", "hold a23", "open TIE", "close a23")
    assert any(
        re.search(r"return interrupts .*300 kW\) for up to 1 min", text)
        for text in plan["warnings"]
    )


def test_a_stuck_breaker_trips_the_source_and_never_a_load_break_switch():
    result, plan = restored("two-feeders", fault_bus="A2", lock=["CBA"])
    assert (result["tripped_devices"], result["tripped_sources"]) == ([], ["S1"])
    assert in_order(plan["steps"], "open a12", "energise S1")


def test_an_island_ends_stopped_disconnected_and_confirmed_dead():
    _, plan = restored("island", fault_bus="A1", islands=True)
    assert in_order(plan["return_steps"], "dispatch G", "disconnect G", "hold G", "close a12")


def test_rooftop_generators_are_one_line_and_their_service_only_a_warning(capsys):
    _, plan = restored("rooftop-pv", fault_bus="A2", time_limit=2)
    assert not plan["unserved_kva"] and sum(bool(s.get("automatic")) for s in plan["steps"]) > 30
    assert any("no switching can relieve" in text for text in plan["warnings"])
    assert main(["restore", str(CASES / "rooftop-pv"), "--fault-bus", "A2"]) == 0
    assert len(capsys.readouterr().out.splitlines()) < 80


def test_a_fuse_blows_and_the_return_replaces_it():
    result, plan = restored("fuse.dss", fault_bus="spur")
    assert (result["tripped_devices"], plan["customer_minutes"]) == (["f1"], 1200)
    assert plan["return_steps"][-1]["replaces_fuse"] and not plan["return_steps"][-1]["remote"]


def test_a_fuse_on_a_switch_needs_a_crew():
    _, plan = restored("fuse-on-switch.dss", fault_branch="cd")
    assert not plan["steps"][said(plan["steps"]).index("open f2")]["remote"]


def test_with_no_relay_the_head_of_the_feeder_is_taken_for_a_breaker():
    result, plan = restored("no-relay.dss", fault_branch="l1")
    assert result["tripped_devices"] == ["f1"]
    assert any("f1 is taken for the breaker" in text for text in plan["warnings"])


def test_a_locked_tie_stays_open_and_the_plan_says_why():
    _, plan = restored("locked-tie.dss", fault_branch="cd")
    assert "close tie" not in said(plan["steps"]) and plan["unserved_buses"] == ["e"]
    assert any(text.startswith("Locked") and "tie" in text for text in plan["warnings"])


def test_a_switchs_rating_holds():
    result, _ = restored("switch-rating.json", fault_bus="a")
    assert all(plan["restored_kva"] == 0 for plan in result["plans"])


def test_a_generator_gives_no_more_than_its_file_allows():
    result, _ = restored("generator-limit.json", fault_bus="a")
    outputs = [step["p_kw"] for plan in result["plans"] for step in plan["steps"] if "p_kw" in step]
    assert 0 < max(outputs) <= 500


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("X,nowhere,from,breaker", "branch 'nowhere' is an unknown branch"),
        ("X,a12,from,lever", "kind must be one of"),
        ("D,a12,to,fuse", "id 'D' is repeated"),
        ("a23,a12,to,fuse", "the id is repeated"),
    ],
)
def test_a_bad_device_gets_one_message_with_its_file_and_row(tmp_path, capsys, row, cause):
    for path in (CASES / "two-feeders").iterdir():
        (tmp_path / path.name).write_bytes(path.read_bytes())
    (tmp_path / "switches.csv").write_text(f"id,branch,end,kind\nD,a12,from,breaker\n{row}\n")
    assert main(["restore", str(tmp_path), "--fault-bus", "A2"]) == 2
    error = capsys.readouterr().err
    assert "switches.csv, row 3" in error and cause in error and error.count("\n") == 1


def test_a_table_of_switches_is_read_as_people_write_it(tmp_path):
    for path in (CASES / "two-feeders").iterdir():
        (tmp_path / path.name).write_bytes(path.read_bytes())
    text = "Chave;Trecho;Lado;Tipo;Estado;Imax (kA)\nR 7;A12;origem;Religador;fechada;0,4\n"
    (tmp_path / "chaves.csv").write_text(text)
    result = core.restore(core.load_network(tmp_path), fault_bus="A2").to_json()
    assert result["tripped_devices"] == ["R 7"]
