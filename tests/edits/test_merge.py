"""What becomes of each kind of edit when the data change under it."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.edits.apply import apply_edits
from core.edits.difference import difference
from core.edits.edit import Edit
from core.edits.plain import plain
from core.edits.rows import with_new_ids
from core.formats.load import read_tables
from core.formats.new_data import edits_of, keep_edits
from core.network.build import build_network, check_tables, to_tables
from core.network.guesses import BREAKS_LOAD, TIE
from core.network.schema import PROFILES
from core.network.topology import meshes
from tests.edits.support import (
    GUESS,
    cell,
    edited,
    fates,
    filing,
    imported,
    line,
    state,
    updated,
    with_edits,
)
from tests.support.over_time import daily

C = Edit.cell
PRIORITY, CHECKED = C("buses", "a2", "priority", 5.0), C("switches", "ST", "assumed", None)
BUSES, BRANCHES, SWITCHES = (plain(filing())[t].keys for t in ("buses", "branches", "switches"))
quick = settings(max_examples=60, deadline=None, derandomize=True)


def an_edit(prefix):
    bus, branch, switch = map(st.sampled_from, (BUSES, BRANCHES, SWITCHES))
    value, fresh = st.sampled_from([2.0, 50.0, 300.0]), st.sampled_from([f"{prefix}1", "N"])

    def add_bus(name, at):
        row = {"id": name, "kv": 13.8, "p_kw": 5.0, "q_kvar": 0.0}
        return [Edit.add("buses", row), Edit.add("branches", line(f"L{name}", at, name))]

    single = st.one_of(
        st.builds(C, st.just("buses"), bus, st.sampled_from(["priority", "p_kw", "note"]), value),
        st.builds(C, st.just("branches"), branch, st.sampled_from(["max_a", "r_ohm"]), value),
        st.builds(C, st.just("branches"), branch, st.just("to_bus"), bus),
        st.builds(C, st.just("switches"), switch, st.just("pickup_a"), value),
        st.builds(state, switch, st.sampled_from(["open", "closed"])),
        st.builds(lambda b, p: Edit.add("demand_response", contract(b, p)), bus, value),
        st.builds(lambda *ends: Edit.add("branches", line(*ends, state="open")), fresh, bus, bus),
        st.builds(Edit.remove, st.just("buses"), bus),
        st.builds(Edit.remove, st.just("branches"), branch),
        st.builds(Edit.remove, st.just("switches"), switch),
        st.builds(Edit.rename, st.just("buses"), bus, fresh),
        st.builds(Edit.rename, st.just("branches"), branch, fresh),
        st.builds(Edit.rename, st.just("switches"), switch, st.just(f"S{prefix}")),
        st.just(CHECKED),
    )
    swap = st.just([state("ST", "closed"), state("SA3", "open")])
    return st.one_of(*[single.map(lambda edit: [edit])] * 5, swap, st.builds(add_bus, fresh, bus))


def contract(bus, p_kw):
    return {"bus": bus, "p_kw": p_kw, "dic_dec": 1.0}


def versions(prefix):
    """The filing after some edits, each of which left it sound."""

    def after(steps):
        tables = filing()
        for edits in steps:
            changed = apply_edits(tables, edits).tables
            tables = changed if check_tables("", changed)[0] else tables
        return tables

    return st.lists(an_edit(prefix), max_size=7).map(after)


def study(tables):
    return replace(build_network("study", tables), import_report=imported(filing()).import_report)


def troubles(network):
    tree = meshes(network)
    return len(tree.loop_branches), (~tree.supplied & (network.buses.p_kw > 0)).sum()


@quick
@given(versions("u"))
def test_a_difference_applied_gives_the_same_tables(mine):
    applied = apply_edits(filing(), edits := difference(filing(), mine))
    assert not applied.misfits
    assert difference(applied.tables, mine) == []
    assert [Edit.from_json(edit.to_json()) for edit in edits] == edits


@quick
@given(versions("u"))
def test_carrying_onto_the_same_import_changes_nothing(mine):
    update = keep_edits(imported(filing()), study(mine))
    assert difference(mine, to_tables(update.network)) == []
    assert set(fates(update)) <= {"carried"}
    assert not update.changes


@settings(quick, max_examples=120)
@given(versions("u"), versions("d"))
def test_every_edit_has_one_fate_and_the_network_stays_sound(mine, theirs):
    old, new = study(mine), imported(theirs)
    update = keep_edits(new, old)
    assert [each.edit for each in update.outcomes] == edits_of(old)
    held = update.of("held_back")
    assert all(each.reason for each in held)
    assert len(update.network.import_report["held_back"]) == len(held)
    if troubles(old) == troubles(new) == (0, 0):
        assert troubles(update.network) == (0, 0)
    for each in update.outcomes:
        edit = each.edit
        if each.fate != "held_back" and edit.column in ("priority", "pickup_a", "max_a", "note"):
            assert cell(update.network, edit.table, each.key_now, edit.column) == edit.new


@quick
@given(versions("d"))
def test_a_study_with_no_edits_becomes_the_new_import(theirs):
    update = keep_edits(imported(theirs), imported(filing()))
    assert (update.outcomes, difference(theirs, to_tables(update.network))) == ([], [])


@quick
@given(st.permutations(BUSES), st.permutations(BRANCHES), st.permutations(SWITCHES))
def test_edits_follow_their_elements_when_all_ids_are_shuffled(buses, branches, switches):
    ids = {
        "buses": dict(zip(BUSES, buses, strict=True)),
        "branches": dict(zip(BRANCHES, branches, strict=True)),
        "switches": dict(zip(SWITCHES, switches, strict=True)),
    }
    mine = [PRIORITY, C("branches", "B2", "max_a", 90.0), C("switches", "SA2", "pickup_a", 80.0)]
    update = updated(mine, ids=ids)
    expected = with_new_ids(edited(filing(), *mine), ids)
    assert difference(expected, to_tables(update.network), {}) == []


@pytest.mark.parametrize("sample", ["valley-phases", "sweden-533-demo", "brazil-136-daily"])
def test_spelling_is_no_edit(sample):
    tables = read_tables(sample).tables
    assert difference(tables, to_tables(build_network("", tables))) == []


def test_the_three_ways_in_which_an_edit_is_kept():
    mine = [PRIORITY, C("buses", "a3", "p_kw", 7.0), C("buses", "a4", "p_kw", 8.0)]
    theirs = [C("buses", bus, "p_kw", 7.0) for bus in ("a2", "a3", "a4")]
    update = updated(mine, theirs)
    assert fates(update) == ["carried", "agreed", "both_changed"]
    assert update.outcomes[2].imported == 7
    assert update.network.buses.p_kw[2:5].tolist() == [7, 7, 8]
    assert update.change_counts() == {"buses": {"changed": 3}}


def test_an_id_that_is_reused_far_away_does_not_take_the_edit():
    far = {"id": "a4", "kv": 13.8, "p_kw": 1.0, "q_kvar": 0.0, "longitude": 0.5, "latitude": 0.0}
    new = edited(filing(), Edit.remove("buses", "a4"))
    new = edited(new, Edit.add("buses", far), Edit.add("branches", line("X", "b4", "a4")))
    old = with_edits(imported(filing()), C("buses", "a4", "priority", 9.0))
    update = keep_edits(imported(new), old)
    assert fates(update) == ["held_back"]
    assert "somewhere else" in update.outcomes[0].reason
    assert cell(update.network, "buses", "a4", "priority") == 1


def test_a_renumbered_element_is_followed_and_the_report_says_so():
    update = updated([PRIORITY], ids={"buses": {"a2": "77"}, "branches": {"A2": "1", "A3": "2"}})
    assert cell(update.network, "buses", "77", "priority") == 5
    assert "'77'" in update.outcomes[0].reason


@pytest.mark.parametrize(
    ("theirs", "fate"),
    [
        ([], "carried"),
        ([CHECKED], "agreed"),
        ([C("branches", "T", "to_bus", "b4")], "held_back"),
        ([C("switches", "ST", "assumed", f"{GUESS} {BREAKS_LOAD}")], "held_back"),
    ],
)
def test_a_tie_stays_checked_only_while_the_guess_is_the_one_that_was_checked(theirs, fate):
    update = updated([CHECKED], theirs)
    assert fates(update) == [fate]
    assert bool(cell(update.network, "switches", "ST", "assumed")) == (fate == "held_back")


def test_a_checked_tie_follows_its_renumbered_bus():
    guess = C("switches", "ST", "assumed", TIE.format(bus="9"))
    assert fates(updated([CHECKED], [guess], {"buses": {"b3": "9"}})) == ["carried"]


def test_a_relay_setting_is_not_given_to_another_kind_of_device():
    update = updated(
        [C("switches", "SA2", "pickup_a", 80.0)], [C("switches", "SA2", "kind", "fuse")]
    )
    assert fates(update) == ["held_back"]


def test_a_moved_open_point_is_held_back_whole_if_the_data_moved_it_elsewhere():
    mine = [state("ST", "closed"), state("SA3", "open"), PRIORITY]
    update = updated(mine, [state("ST", "closed"), state("SB2", "open")])
    assert {each.edit.key: each.fate for each in update.outcomes} == {
        "a2": "carried",
        "SA3": "held_back",
        "ST": "agreed",
    }
    assert "without supply" in update.of("held_back")[0].reason


def test_an_edit_that_would_close_a_loop_is_held_back():
    bypass = Edit.add("branches", line("X", "a1", "a4"))
    update = updated([state("ST", "closed"), state("SA3", "open")], [bypass, state("SA2", "open")])
    assert troubles(update.network) == (0, 0)
    assert "loop" in " ".join(each.reason for each in update.of("held_back"))


def test_an_edit_that_would_leave_load_without_a_phase_is_held_back():
    mine = [state("ST", "closed"), state("SA3", "open")]
    update = updated(mine, [C("branches", "T", "phases", "a")])
    assert fates(update) == ["held_back", "held_back"]


def test_a_contract_larger_than_the_new_load_is_held_back():
    mine = [Edit.add("demand_response", contract(bus, 80.0)) for bus in ("a1", "a2")]
    update = updated(mine, [C("buses", "a1", "p_kw", 50.0)])
    assert fates(update) == ["held_back", "carried"]
    assert "larger than the load" in update.outcomes[0].reason


def test_an_edit_whose_mistake_shows_in_another_table_is_found():
    mine = [PRIORITY, C("buses", "a3", "p_kw", 5.0), C("buses", "a4", "priority", 2.0)]
    update = updated(mine, [Edit.add("demand_response", contract("a3", 80.0))])
    assert fates(update) == ["carried", "held_back", "carried"]


def test_a_tie_that_has_since_been_filed_is_not_doubled():
    mine = [Edit.add("branches", line("mine", "a4", "b4", state="open", max_a=99.0))]
    update = updated(mine, [Edit.add("branches", line("4711", "b4", "a4", state="open"))])
    assert fates(update) == ["both_changed"]
    assert "mine" not in update.network.branches.id
    assert cell(update.network, "branches", "4711", "max_a") == 99


def test_a_new_switch_stays_at_its_bus_when_the_branch_is_filed_the_other_way_round():
    row = {"id": "mine", "branch": "A4", "end": "to", "kind": "fuse"}
    turned = [C("branches", "A4", "from_bus", "a4"), C("branches", "A4", "to_bus", "a3")]
    network = updated([Edit.add("switches", row)], turned).network
    assert network.buses.id[network.device_bus(network.devices.index["mine"])] == "a4"


def test_a_removal_takes_nothing_new_along():
    unit = Edit.add("generators", {"id": "G", "bus": "a4", "max_kva": 5.0})
    update = updated([Edit.remove("buses", "a4")], [unit])
    assert set(fates(update)) == {"held_back"}
    assert difference(edited(filing(), unit), to_tables(update.network)) == []


def test_a_bus_that_the_user_placed_moves_with_the_origin_of_the_map():
    bus = {"id": "n", "kv": 13.8, "p_kw": 0.0, "q_kvar": 0.0, "x": 10.0, "y": 20.0}
    theirs = [C("buses", name, "x", 300.0 * int(name[1]) + 1000) for name in BUSES]
    update = updated([Edit.add("buses", bus)], theirs)
    assert cell(update.network, "buses", "n", "x") == 1010
    assert not update.changes


def test_edits_and_those_held_back_survive_a_second_year():
    mine = [PRIORITY, Edit.rename("switches", "SA2", "Mill"), C("buses", "b4", "priority", 3.0)]
    gone = Edit.remove("buses", "b4")
    second = updated(mine, [gone, C("buses", "a1", "p_kw", 120.0)]).network
    third = edited(filing(), gone, C("buses", "a1", "p_kw", 150.0))
    update = keep_edits(imported(with_new_ids(third, {"buses": {"a2": "z"}})), second)
    assert cell(update.network, "buses", "z", "priority") == 5
    assert cell(update.network, "buses", "a1", "p_kw") == 150
    assert "Mill" in update.network.switches.id
    assert [each.edit.key for each in update.of("held_back")] == ["b4"]


def test_a_per_phase_line_keeps_its_edit_and_its_branch_follows():
    tables = read_tables("valley-phases").tables
    old = imported(tables)
    name = old.branches.id[old.phase_lines.branch[0]]
    r_ohm = 2 * float(old.branches.r_ohm[old.branches.index[name]])
    update = keep_edits(imported(tables), with_edits(old, C("branches", name, "r_ohm", r_ohm)))
    assert {each.edit.table for each in update.outcomes} == {"phase_lines"}
    assert update.network.branches.r_ohm[old.branches.index[name]] == pytest.approx(r_ohm, 2e-3)


def test_the_users_profiles_join_those_of_the_new_data():
    def with_profiles(**factors):
        return filing() | {PROFILES: daily(**factors)}

    mine = edited(with_profiles(homes=[1, 2], mill=[3, 4]), C("buses", "a1", "profile", "mill"))
    report = imported(with_profiles(homes=[1, 2])).import_report
    old = replace(build_network("study", mine), import_report=report)
    update = keep_edits(imported(with_profiles(homes=[5, 6])), old)
    assert np.array_equal(update.network.profiles.factors, [[5, 3], [6, 4]])
    other_times = edited(with_profiles(homes=[5, 6, 7]), C("buses", "a2", "profile", "homes"))
    assert fates(keep_edits(imported(other_times), old)) == ["held_back", "held_back"]
