"""Ways in which a planner's work could be lost or misplaced at an update with no word said."""

from dataclasses import replace

import numpy as np
import pytest

import core
from core.edits.edit import Edit
from core.edits.rows import with_new_ids
from core.formats.history import with_history
from core.formats.new_data import keep_edits, load_with_edits
from core.formats.save import save_tables
from core.network.build import build_network, to_tables
from core.network.feeders import feeders_in
from core.reliability_indices.rates import with_fit
from tests.edits.support import cell, edited, fates, filing, imported, state, updated, with_edits

C = Edit.cell
WORK = C("buses", "a2", "priority", 5.0), C("switches", "SA2", "remote", "no")
GROWN = C("buses", "a2", "p_kw", 130.0)
CONTRACT = Edit.add("demand_response", {"bus": "a3", "p_kw": 20.0, "dic_dec": 1.0})


def listed(update, fate):
    return {(each.edit.key, each.edit.column) for each in update.of(fate)}


@pytest.fixture
def by_spreadsheet(tmp_path, monkeypatch):
    """The work was done in an exported workbook, which was then opened and saved as a study."""
    monkeypatch.chdir(tmp_path)
    save_tables(edited(filing(), *WORK, CONTRACT), "mine.xlsx")
    typed = C("buses", "b1", "q_kvar", 33.0)
    core.save_network(with_edits(core.load_network("mine.xlsx"), typed), "mine.reconfig")
    return "mine.reconfig"


def test_work_in_a_workbook_is_carried_into_data_of_another_format(by_spreadsheet):
    new = imported(edited(filing(), GROWN, C("buses", "b1", "q_kvar", 12.0)))
    baseline = replace(new.import_report["baseline"], format="bdgd")
    update = keep_edits(replace(new, import_report={"baseline": baseline}), by_spreadsheet)
    assert listed(update, "carried") == {("a2", "priority"), ("SA2", "remote"), ("a3", "")}
    assert listed(update, "both_changed") == {("b1", "q_kvar")}
    assert listed(update, "undecided") == {("a2", "p_kw")}
    assert cell(update.network, "buses", "a2", "p_kw") == 130
    assert not update.knows_import and "mine.xlsx" in update.notes[0]


@pytest.mark.parametrize("first", [None, "mine.xlsx"])
def test_what_newer_tables_lack_altogether_is_left_to_decide(by_spreadsheet, first):
    save_tables(edited(filing(), GROWN), "2024")
    update = load_with_edits("2024", by_spreadsheet, imported_from=first)
    assert listed(update, "undecided") == {("a2", "priority"), ("SA2", "remote"), ("a3", "")}
    assert listed(update, "carried") == {("b1", "q_kvar")}
    assert cell(update.network, "buses", "a2", "p_kw") == 130


def test_a_column_that_an_earlier_release_did_not_read_is_not_left_to_decide():
    new = edited(filing(), C("branches", "A1", "line_kind", "cable"), GROWN)
    update = keep_edits(imported(new), build_network("old", filing()))
    assert listed(update, "undecided") == {("a2", "p_kw")}


def device(name, branch, end, kind="load_break"):
    return Edit.add("switches", {"id": name, "branch": branch, "end": end, "kind": kind})


def test_a_new_device_keeps_its_place_nearest_the_bus_through_two_updates():
    tables = edited(filing(), device("knife", "A1", "from", "disconnector"))
    rows = tables["switches"]
    columns = {name: [cells[-1], *cells[:-1]] for name, cells in rows.columns.items()}
    mine = build_network("mine", tables | {"switches": replace(rows, columns=columns)})
    mine = replace(mine, import_report=imported(filing()).import_report)
    for _ in range(2):
        mine = keep_edits(imported(edited(filing(), GROWN)), mine).network
        assert [name for name in mine.switches.id if name in ("knife", "SA1")] == ["knife", "SA1"]


@pytest.mark.parametrize("ids", [{"SA2": "1", "far": "2"}, {"SA2": "far", "far": "SA2"}])
def test_like_switches_at_both_ends_of_a_line_are_told_apart(ids):
    both = edited(filing(), device("far", "A2", "to"))
    mine = with_edits(imported(both), C("switches", "far", "remote", "no"))
    tables = with_new_ids(
        with_new_ids(both, {"switches": {k: f"-{k}" for k in ids}}),
        {"switches": {f"-{k}": v for k, v in ids.items()}},
    )
    network = keep_edits(imported(tables), mine).network
    assert network.switches.ids(~network.switches.remote) == [ids["far"]]


@pytest.mark.parametrize(
    ("mine", "theirs", "words"),
    [
        (
            C("switches", "ST", "locked", "yes"),
            [state("ST", "closed"), state("SA3", "open")],
            "locked there",
        ),
        (
            C("switches", "SA3", "pickup_a", 90.0),
            [C("branches", "A3", "from_bus", "a1")],
            "other buses",
        ),
        (WORK[0], [C("buses", "a2", "p_kw", 0.0)], "no load"),
    ],
)
def test_an_edit_whose_element_has_changed_under_it_is_not_just_carried(mine, theirs, words):
    update = updated([mine], theirs)
    assert fates(update) == ["both_changed"] and words in update.outcomes[0].reason


def test_another_network_is_remarked_on():
    update = keep_edits(core.load_network("civanlar-16"), with_edits(imported(filing()), *WORK))
    assert "only 0 of the study's 10 buses" in update.notes[0]


def test_a_fit_and_a_record_by_feeder_are_carried_without_burying_the_other_edits():
    tables = edited(filing(), *(C("buses", bus, "customers", 5.0) for bus in ("a2", "a4")))
    mine = with_edits(imported(tables), WORK[0])
    mine = with_history(mine, [{"feeder": feeders_in(mine).name[0], "saifi": 2, "saidi_h": 3}])
    mine = with_fit(mine, np.r_[np.zeros((10, 2)), np.full((9, 2), 0.5)], np.ones((10, 2)))
    update = keep_edits(imported(edited(tables, Edit.remove("buses", "a4"))), mine)
    assert fates(update) == ["carried"] and not update.network.import_report["held_back"]
    assert len(update.notes) == 2 and cell(update.network, "buses", "a2", "fic") == 2
    assert set(to_tables(update.network)["branches"].columns["fitted_repair_hours"]) == {0.5}
