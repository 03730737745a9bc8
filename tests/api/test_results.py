"""Each result is what its subcommand gives, with tidy tables, a display and a picture."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest

import core
from core.api.study import every_study
from reconfig_desktop.cli.main import main

QUICK = {"effort": 0.02}
RATES = {"line_failures": 0.1, "workers": 1, "balanced": True, **QUICK}
CALLS = {
    "check": ("valley-phases", {}),
    "flow": ("valley-phases", {"at": "19:00", "now_open": "h7-h8"}),
    "restore": (
        "sections-53",
        {"fault_bus": "3", "now_open": "4-7", "plan": 2, "order_number": "A1", **QUICK},
    ),
    "locate": ("valley-phases", {"relay": "cb-hill", "now_open": "h7-h8"}),
    "windows": (
        "valley-phases",
        {"fault_branch": "h1-h2", "at": "00:00", "balanced": True, **QUICK},
    ),
    "storm": (
        "valley-phases",
        {"start": "2025-01-31T08:00", "balanced": True, "order_number": "A1", **QUICK},
    ),
    "screen": ("civanlar-16", {"compare_load_factor": 1.2, "workers": 1, **QUICK}),
    "reliability": ("valley-phases", RATES),
    "automate": ("valley-phases", {"units": 1, **RATES}),
    "reconfigure": ("civanlar-16", {"topology": 2}),
    "place-dg": ("civanlar-16", {"units": 1, "keep_topology": True, "patience": 0}),
    "compare": ("civanlar-16", {"variants": "variants.csv", "workers": 1, **QUICK}),
    "reinforce": ("valley-phases", {"ties": "ties.csv", "balanced": True, "workers": 1, **QUICK}),
    "book": ("civanlar-16", {"workers": 1, **QUICK}),
    "drill": ("graded-1", {"out": "drill.reconfig", "overwrite": True, "score": True}),
}


def flags(keywords):
    pairs = (("--" + name.replace("_", "-"), value) for name, value in keywords.items())
    return [
        str(word) for flag, value in pairs for word in ([flag] if value is True else [flag, value])
    ]


def timeless(data):
    """Leave out what the wall clock decides."""
    if isinstance(data, dict):
        return {k: timeless(v) for k, v in data.items() if k not in ("seconds", "played", "time")}
    return list(map(timeless, data)) if isinstance(data, list) else data


def without_digits(path):
    """An export says when it was made."""
    return Path(path).read_text("utf-8").translate(dict.fromkeys(b"0123456789"))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("variants.csv").write_text("variant,change,from_bus,to_bus,length_km\nTie,tie,6,12,1\n")
    Path("ties.csv").write_text("from_bus,to_bus,length_km\nh2a2,h4a2,1\n")


def test_every_study_is_tried_here():
    assert {study.name for study in every_study()} == {*CALLS}


@pytest.mark.parametrize("name", CALLS)
def test_a_result_is_that_of_the_command(name, capsys, qapp):
    source, keywords = CALLS[name]
    assert main([name, source, *flags(keywords), "--json", "--export", "command.csv"]) == 0
    printed = json.loads(capsys.readouterr().out)
    network = source if name == "drill" else core.load_network(source)
    result = getattr(core, name.replace("-", "_"))(network, **keywords)
    assert timeless(json.loads(json.dumps(result.to_json()))) == timeless(printed)
    result.export("python.csv")
    assert without_digits("python.csv") == without_digits("command.csv")

    tables = result.tables()
    assert len(pd.DataFrame(tables["summary"])) == 1
    for table, rows in type(result).LAYOUT.items():
        assert {*rows.columns.split()} <= {*pd.DataFrame(tables[table]).columns}, table
    cells = (cell for table in tables.values() for column in table.values() for cell in column)
    assert all(cell is None or isinstance(cell, str | int | float) for cell in cells)
    assert len(repr(result)) < 300 and len(result._repr_html_()) < 12_000 and len(str(result)) > 100
    assert ElementTree.fromstring(result._repr_html_()).tag == "div"
    assert ElementTree.fromstring(result.diagram().to_svg()).tag.endswith("svg")


def test_nested_lists_are_tables_with_a_key():
    result = core.restore("sections-53", fault_bus="3", **QUICK)
    frames, plans = result.frames(), result.plans + result.plans_beyond_limits
    assert list(frames["plans"].cost_total) == [plan.cost.total for plan in plans]
    for number, plan in enumerate(plans, 1):
        steps = frames["steps"].query(f"plan == {number}")
        assert list(steps.target) == [step.target for step in plan.steps]
        assert list(steps.number) == sorted(steps.number) and steps.number.iloc[0] == 1
        assert tuple(frames["unserved_buses"].query(f"plan == {number}").bus) == plan.unserved_buses
    assert plans[frames["summary"].recommended_plan[0] - 1] is result.recommended
    assert (
        list(frames["rota_steps"].columns[:3]) == ["turn", "number", "action"]
        and frames["rota_steps"].empty
    )
    assert all(len(repr(each)) < 150 for each in (result.recommended, *result.recommended.steps))


def test_a_language_holds_for_one_result_and_never_for_its_columns():
    english, other = (
        core.restore("civanlar-16", fault_bus="9", language=tag, **QUICK) for tag in (None, "pt")
    )
    assert "Switching order" in str(english) and "Switching order" not in str(other)
    columns = [
        {name: [*table] for name, table in each.tables().items()} for each in (english, other)
    ]
    assert columns[0] == columns[1]
    with pytest.raises(core.InputError, match="has no bus"):
        core.restore("civanlar-16", fault_bus="x")


def test_an_export_replaces_no_input_no_study_and_no_network(qapp):
    network = core.load_network("civanlar-16")
    for path in ("input.xlsx", "other.xlsx", "study.reconfig"):
        core.save_network(network, path)
    Path("study.reconfig").rename("study.csv")
    result = core.flow("input.xlsx")
    for path, message in {
        "input.xlsx": "is being read",
        "study.csv": "is a study file",
        "none/flow.csv": "no such folder",
        "flow.txt": "must end in",
    }.items():
        with pytest.raises(core.InputError, match=message):
            result.export(path, overwrite=True)
    with pytest.raises(core.InputError, match="holds a network"):
        result.export("other.xlsx")
    result.export("other.xlsx", overwrite=True)
    assert "buses" not in pd.read_excel("other.xlsx", sheet_name=None)
    with pytest.raises(core.InputError, match="must end in"):
        result.diagram().save("flow.jpg")


def test_another_plan_is_exported_as_the_flag_would():
    keywords = {"fault_bus": "3", **QUICK}
    core.restore("sections-53", plan=2, export="flag.csv", **keywords)
    result = core.restore("sections-53", **keywords)
    result.with_plan(2).export("second.csv")
    result.export("first.csv")
    assert without_digits("flag.csv") == without_digits("second.csv") != without_digits("first.csv")


def test_the_users_text_stays_text_and_an_order_for_no_switching_says_so():
    tables, markup = core.load_network("civanlar-16").tables(), "<script>alert(1)</script>"
    tables["branches"]["id"] = [markup + name for name in tables["branches"]["id"]]
    network = core.network_from_tables(tables, name=markup)
    result = core.restore(network, fault_bus="9", normal_state=True, **QUICK)
    for page in (network._repr_html_(), result._repr_html_()):
        assert "<script>" not in page and "&lt;script&gt;" in page
    assert "NOT FOR SWITCHING" in repr(result) and "NOT FOR SWITCHING" in result._repr_html_()
