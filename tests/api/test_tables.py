"""A network goes to tables and back. A change takes effect or is refused, and no tag is lost."""

import json
import math
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.formats.samples import list_samples
from reconfig_desktop.cli.main import main
from tests.formats.utility_files import write_bdgd
from tests.switching.cases import two_feeders
from tests.utility.utilities import chain_layers


def figures(result):
    return result.to_json() | {"seconds": 0}


def loss_kw(network, **options):
    return core.flow(network, **options).loss_kw


@pytest.fixture(scope="module")
def valley():
    return core.load_network("valley-phases")


@pytest.fixture(scope="module")
def bdgd(tmp_path_factory):
    return core.load_network(write_bdgd(tmp_path_factory.mktemp("bdgd") / "a.gdb", chain_layers(2)))


def small(**buses):
    return {
        "buses": {"id": [1, 2, 3], "kv": 11, "p_kw": [0, 600, 300], "q_kvar": [0, 0, 90], **buses},
        "branches": {
            "id": ["a", "b"],
            "from_bus": [1, 2],
            "to_bus": [2, 3],
            "r_ohm": 1,
            "x_ohm": 1,
        },
        "sources": [{"bus": 1}],
    }


@pytest.mark.parametrize("name", [sample.name for sample in list_samples()])
def test_each_sample_comes_back_with_the_same_flow_and_plans(name):
    network = core.load_network(name)
    again = core.network_from_tables(network.frames(), name)
    assert again.tables() == network.tables()
    at = "peak" if network.profiles else None
    assert figures(core.flow(again, at=at)) == figures(core.flow(network, at=at))
    fault = {"fault_branch": [network.branches.id[5]], "effort": 0.01, "at": at}
    assert figures(core.restore(again, **fault)) == figures(core.restore(network, **fault))


def test_changing_the_tables_leaves_the_network(valley):
    before = json.dumps(valley.tables())
    for table in valley.tables().values():
        for cells in table.values():
            cells.clear()
    assert json.dumps(valley.tables()) == before


@pytest.mark.parametrize(
    "habit",
    [
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype(
            {name: "category" for name in frame if frame[name].dtype != float}
        ),
        lambda frame: frame.set_index(frame.columns[0]),
        lambda frame: frame.set_index(frame.columns[0], drop=False),
        lambda frame: frame.set_axis(frame.index + 100),
        lambda frame: frame.to_dict("records"),
        lambda frame: frame.to_dict(),
        lambda frame: {name: frame[name].to_numpy() for name in frame},
        lambda frame: frame.map(lambda cell: {"yes": np.True_, "no": False}.get(cell, cell)),
    ],
)
def test_a_table_is_read_however_pandas_holds_it(valley, habit):
    tables = {name: habit(frame) for name, frame in valley.frames().items()}
    assert core.network_from_tables(tables).tables() == valley.tables()


def test_numbers_as_ids_own_columns_settings_and_dated_profiles():
    tables = {name: pd.DataFrame(table) for name, table in small(profile="day").items()}
    tables["buses"]["meter"] = pd.array([2**60 + 1, None, 7], "Int64")
    tables["branches"]["to_bus"] = tables["branches"].to_bus.astype(np.float32)
    tables["profiles"] = pd.DataFrame(
        {"day": [0.5, 1.0]}, pd.date_range("2025-01-01", periods=2, freq="h")
    )
    with pytest.warns(UserWarning, match="No study reads these columns of buses: meter"):
        network = core.network_from_tables(
            tables | {"settings": {"v_min": 0.999, "balanced": True}}
        )
    assert network.tables()["buses"]["meter"] == [str(2**60 + 1), None, 7]
    assert loss_kw(network, at="2025-01-01T00:30") == pytest.approx(
        loss_kw(network, load_factor=0.5)
    )
    assert {each.element for each in core.flow(network).violations} == {"2", "3"}
    assert core.check(network).report.unread == {"buses.meter": 2}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (small(kv=[11, -1, 11]), r"buses, row 2 \(id '2'\): kv must be at least"),
        (small(p_kw=[0, pd.NA, 1]), r"buses, row 2 \(id '2'\): p_kw is empty"),
        (small(p_kw=[0, 1, [2]]), "buses, row 3: p_kw must be a number or a text"),
        (small(p_kw=[0, math.inf, 1]), "row 2 .* p_kw must be a number"),
        (small(id=[1, 2, 2.0]), "row 3 .* is repeated"),
        (small(id=[1, 2, 4]), r"branches, row 2 \(id 'b'\): to_bus '3' is an unknown bus"),
        (small(x=[1, 2]), "the column 'x' has 2 cells, but 'id' has 3"),
        (small(Priority=5), "Did you mean 'priority'"),
        (
            small(p_a_kw=[0, 1, 0], p_b_kw=0, p_c_kw=0),
            "p_kw of '2' is 600, but its phases add up to 1",
        ),
        (small() | {"generator": []}, "Did you mean 'generators'"),
        (small() | {"sources": "sources.csv"}, "sources must be a data frame"),
        (
            small() | {"profiles": {"time": ["00:00"], "a": ["x"]}},
            "profiles, row 1: a must be a number",
        ),
        ({"buses": small()["buses"]}, "the table 'branches' is missing"),
        ([], "tables must be a dictionary"),
    ],
)
def test_a_wrong_table_is_refused_with_its_place_and_cause(tables, message):
    with pytest.raises(core.InputError, match=message):
        core.network_from_tables(tables)


def by_phase():
    phases = {
        f"p_{phase}_kw": [None, kw, None] for phase, kw in zip("abc", (300, 200, 100), strict=True)
    }
    return core.network_from_tables(small(**phases))


@settings(max_examples=8, derandomize=True, deadline=None)
@given(factor=st.floats(0, 1.5), which=st.integers(0, 2))
def test_scaling_the_buses_loads_equals_the_load_multiplier(valley, bdgd, factor, which):
    network = (valley.with_tables(demand_response=[]), bdgd, by_phase())[which]
    frames = network.frames()
    frames["buses"][["p_kw", "q_kvar"]] *= factor
    wanted = pytest.approx(loss_kw(network, load_factor=factor), rel=1e-5, abs=1e-6)
    assert loss_kw(core.network_from_tables(frames)) == wanted
    assert loss_kw(network.with_tables(buses=frames["buses"])) == wanted


def test_a_change_to_the_loads_by_phase_reaches_their_bus(valley):
    loads = valley.frames()["phase_loads"]
    loads[["p_kw", "q_kvar"]] *= 1.2
    buses = valley.frames()["buses"].set_index("id")
    buses.loc[loads.bus.unique(), ["p_kw", "q_kvar"]] *= 1.2
    grown = loss_kw(valley.with_tables(buses=buses))
    assert loss_kw(valley.with_tables(phase_loads=loads)) == pytest.approx(grown) != loss_kw(valley)
    assert loss_kw(valley.with_tables(phase_loads=loads, buses=buses)) == pytest.approx(grown)
    with pytest.raises(core.InputError, match="its phases add up to"):
        valley.with_tables(phase_loads=loads, buses=buses.assign(p_kw=2 * buses.p_kw))
    tables = by_phase().tables()
    tables["buses"]["p_a_kw"][1] = 400
    assert core.network_from_tables(tables).tables()["buses"]["p_kw"] == [0, 700, 300]


def test_a_lines_ohms_and_rating_take_effect_per_phase(valley):
    frames = valley.frames()
    branches = frames["branches"].set_index("id")
    branches.loc["bar-h1", ["r_ohm", "max_a"]] = branches.r_ohm["bar-h1"] + 1, 10
    result = core.flow(core.network_from_tables(frames | {"branches": branches[::-1]}))
    currents = (
        result.frames()["branches"].set_index("id").loc["bar-h1", ["i_a_a", "i_b_a", "i_c_a"]]
    )
    assert result.loss_kw - loss_kw(valley) == pytest.approx((currents**2).sum() / 1000, rel=0.1)
    assert ("max_a", "bar-h1") in {(each.kind, each.element) for each in result.violations}
    lines = result.network.frames()["phase_lines"]
    carried_up = valley.with_tables(phase_lines=lines).frames()["branches"].set_index("id")
    assert carried_up.r_ohm["bar-h1"] == pytest.approx(branches.r_ohm["bar-h1"], rel=2e-3)


def test_a_cell_that_other_rows_decide_is_refused_and_never_ignored(valley):
    transformer = valley.tables()["phase_windings"]["branch"][0]
    for branch, column, value, source in (
        (transformer, "ratio", 0.9, "phase_windings"),
        (transformer, "r_ohm", 50.0, "phase_windings"),
        ("bar-h1", "phases", "a", "phase_lines"),
        ("h2-h3", "state", "open", "switches"),
        ("h2-h3", "remote", "no", "switches"),
    ):
        branches = valley.frames()["branches"].set_index("id")
        branches.loc[branch, column] = value
        with pytest.raises(core.InputError, match=f"{column} .*rows in {source}"):
            valley.with_tables(branches=branches)
    tie = {"id": "new", "from_bus": "h2", "to_bus": "t2", "r_ohm": 1, "x_ohm": 1, "state": "open"}
    with pytest.raises(core.InputError, match="'new' is open, but has no switch"):
        valley.with_tables(branches=[*valley.frames()["branches"].to_dict("records"), tie])


def test_ohms_follow_a_conductor_type_unless_they_are_changed_themselves():
    tables = small() | {"conductor_types": [{"id": "t", "r_ohm_per_km": 0.5, "x_ohm_per_km": 0.4}]}
    tables["branches"] |= {"r_ohm": None, "x_ohm": None, "conductor_type": "t", "length_km": 2}
    frames = core.network_from_tables(tables).frames()
    assert list(frames["branches"].r_ohm) == [1, 1]
    frames["branches"].loc[0, "r_ohm"] *= 1.5
    frames["conductor_types"].r_ohm_per_km = 2.0
    assert core.network_from_tables(frames).tables()["branches"]["r_ohm"] == [1.5, 4]


@pytest.mark.parametrize("name", ["valley-phases", "baran-wu-33"])
def test_a_line_with_its_own_ohms_takes_those_of_a_type_that_it_is_given(name):
    network = core.load_network(name)
    frames = network.frames()
    frames["conductor_types"] = [{"id": "t", "r_ohm_per_km": 0.5, "x_ohm_per_km": 0.4, "max_a": 9}]
    frames["branches"].loc[0, ["conductor_type", "length_km", "x_ohm"]] = "t", 2.0, 0.7
    by_hand = network.frames()["branches"]
    by_hand.loc[0, ["r_ohm", "x_ohm", "b_us", "max_a"]] = 1, 0.7, 0, 9
    wanted = core.flow(network.with_tables(branches=by_hand))
    for changed in (core.network_from_tables(frames), network.with_tables(frames)):
        found = core.flow(changed)
        assert found.loss_kw == pytest.approx(wanted.loss_kw) != loss_kw(network)
        assert ("max_a", by_hand.id[0]) in {(each.kind, each.element) for each in found.violations}


def test_whatever_has_no_effect_gets_one_warning(valley, bdgd):
    branches, buses = (valley.frames()[name] for name in ("branches", "buses"))
    for tables, message in (
        ({"buses": buses.assign(p_mw=0.2)}, "columns of buses: p_mw. Did you mean 'p_kw'"),
        ({"branches": branches.assign(in_service=False)}, "columns of branches: in_service"),
        ({"branches": branches.assign(conductor_type="t")}, "columns of branches: conductor_type"),
        ({"branches": branches.assign(length_km=2 * branches.length_km)}, "not their ohms"),
        ({"settings": {"vmin": 0.95}}, "setting 'vmin'. Did you mean 'v_min'"),
    ):
        with pytest.warns(UserWarning, match=message) as warned:
            changed = valley.with_tables(tables)
        assert [each.filename for each in warned] == [__file__]
        with warnings.catch_warnings(action="error"):
            core.network_from_tables(changed.frames())
    with warnings.catch_warnings(action="error"):
        valley.with_tables(buses=buses.assign(note_survey="done").reset_index())
        core.network_from_tables(bdgd.frames())
    frames = {name: frame for name, frame in valley.frames().items() if name != "as_read"}
    frames["branches"].loc[branches.id == "h2-h3", "state"] = "open"
    with pytest.warns(UserWarning, match="switches, which decide it: h2-h3"):
        core.network_from_tables(frames)


def test_ids_come_back_from_our_csv_files_through_pandas(tmp_path):
    core.save_network(network := core.load_network("sections-53"), tmp_path / "saved")
    frames = {path.stem: pd.read_csv(path) for path in (tmp_path / "saved").glob("*.csv")}
    assert "'3-4" in list(frames["branches"].id)
    assert core.network_from_tables(frames).branches.id == network.branches.id


def test_the_record_of_the_import_goes_with_the_tables(bdgd, tmp_path, monkeypatch):
    monkeypatch.setattr("core.api.sealed._CELL_LETTERS", 500)
    frames = bdgd.frames()
    frames["branches"].loc[0, "max_a"] = 77
    frames["imported"][::-1].to_excel(tmp_path / "imported.xlsx", index=False)
    frames["imported"] = pd.read_excel(tmp_path / "imported.xlsx")
    core.save_network(changed := core.network_from_tables(frames), tmp_path / "s.reconfig")
    assert core.check(changed).report.assumed == core.check(bdgd).report.assumed != []
    with pytest.warns(UserWarning, match="rating"):
        more = core.network_from_tables(frames | {"branches": frames["branches"].assign(rating=1)})
    assert core.check(more).report.unread.keys() - core.check(bdgd).report.unread.keys() == {
        "branches.rating"
    }
    update = core.keep_edits(bdgd, tmp_path / "s.reconfig")
    assert update.tables()["edits"]["column"] == ["max_a"]
    assert update.network.branches.max_a[0] == 77
    with pytest.raises(core.InputError, match="imported has been changed"):
        core.network_from_tables(frames | {"imported": frames["imported"][1:]})


@pytest.fixture(scope="module")
def tagged(tmp_path_factory):
    """A study with a permit on bus a4, and tags on the switches a4 and t4."""
    core.save_network(two_feeders(), path := tmp_path_factory.mktemp("tags") / "s.reconfig")
    assert main(["incident", str(path), "--fault-bus", "a4", "--restore", "--acknowledge"]) == 0
    order = core.restore(path, fault_bus="a4", effort=0.02).recommended
    for number in range(1, len(order.steps) + 1):
        assert main(["incident", str(path), "--done", str(number)]) == 0
    return core.load_network(path)


def keeps_its_tags(network):
    with pytest.raises(core.InputError, match="tagged"):
        core.flow(network, now_closed="t4")
    return core.flow(network).frames()["buses"].query("v_pu.isna()").id.tolist() == ["a4"]


def test_tags_go_with_the_tables(tagged, tmp_path):
    frames = tagged.frames()
    frames["buses"].p_kw *= 1.1
    assert keeps_its_tags(core.network_from_tables(frames))
    assert keeps_its_tags(tagged.with_tables(frames))
    tie = core.NewTie("a1", "b2", length_km=1)
    built = tagged.with_tables(conductor_types=[{"id": "c", "r_ohm_per_km": 1, "x_ohm_per_km": 1}])
    built = built.with_changes(replace(tie, conductor="c"))
    core.save_network(built, tmp_path / "built.reconfig")
    assert keeps_its_tags(built) and keeps_its_tags(core.load_network(tmp_path / "built.reconfig"))
    assert built.import_report is tagged.import_report
    with pytest.warns(UserWarning, match="leaves out the present state"):
        core.save_network(built, tmp_path / "built.xlsx")


def test_tables_that_are_parted_from_their_tags_are_refused(tagged, tmp_path):
    frames = tagged.frames()
    assert "tags" in repr(tagged)
    with pd.ExcelWriter(path := tmp_path / "frames.xlsx") as writer:
        for name, frame in frames.items():
            frame.to_excel(writer, sheet_name=name, index=False)
    for read in (
        lambda: core.network_from_tables({n: frames[n] for n in ("buses", "branches", "sources")}),
        lambda: core.network_from_tables(frames | {"present_state": []}),
        lambda: two_feeders().with_tables(sources=frames["sources"]),
        lambda: core.load_network(path),
    ):
        with pytest.raises(core.InputError, match="its tags would be lost"):
            read()
    assert keeps_its_tags(core.network_from_tables(pd.read_excel(path, sheet_name=None)))


def test_a_change_that_would_lose_a_tag_or_get_round_it_is_refused(tagged):
    frames = tagged.frames()
    branches = frames["branches"]
    with pytest.raises(core.InputError, match="lack t4"):
        tagged.with_tables(branches=branches.query("id != 't4'"))
    line = branches.query("id == 't4'").assign(id="round", state="closed", switch="none")
    with pytest.raises(core.InputError, match="live"):
        tagged.with_tables(branches=pd.concat([branches, line]))
    frames["branches"] = branches.query("id != 't3'")
    with pytest.raises(core.InputError, match="with_tables"):
        core.network_from_tables(frames)
    del frames["present_state"], frames["sources"]["present_state"]
    assert core.flow(core.network_from_tables(frames)).frames()["buses"].v_pu.notna().all()
