"""A BDGD in groups, set beside the same file read whole."""

import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.formats.account import Account
from core.formats.bdgd import geodatabase
from core.formats.bdgd.geodatabase import Geodatabase
from core.formats.bdgd.groups import TieMap, feeder_groups, tie_map
from core.formats.bdgd.owners import owners
from core.formats.bdgd.read import read_feeders
from core.formats.bdgd.store import Store
from core.formats.history import read_history
from core.formats.report import ImportReport
from core.network.build import build_network
from core.utility.request import Request
from core.utility.sheets import rankings
from core.utility.study import solve
from tests.formats.utility_files import write_bdgd
from tests.utility.utilities import AT, RATES, chain_layers

pytest.importorskip("pyogrio")


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    folder = tmp_path_factory.mktemp("chain")
    write_bdgd(folder / "chain.gdb", chain_layers())
    return shutil.make_archive(folder / "chain.gdb", "zip", folder, "chain.gdb")


def by_id(rows, *keys):
    assert len({row["id"] for row in rows}) == len(rows)
    return {(row["id"], key): row[key] for row in rows for key in keys}


def test_each_fault_is_screened_once_and_as_in_the_whole_file(chain, tmp_path):
    options = {"at": AT, "faults": "branches", "workers": 1}
    whole = core.screen(chain, **options).to_json()
    split = core.screen(chain, group_segments=1, keep=tmp_path, **options).to_json()
    assert "groups" not in whole and len(split["groups"]) == 4
    assert all(len(each["feeders"] + each["neighbours"]) <= 3 for each in split["groups"])
    keys = "affected_kva", "unserved_kva", "cost", "operations"
    assert by_id(split["faults"], *keys) == pytest.approx(by_id(whole["faults"], *keys))
    assert any(row["affected_kva"] > row["unserved_kva"] == 0 for row in split["faults"])
    group_of = {name: each["name"] for each in split["groups"] for name in each["feeders"]}
    lines = [row for row in split["faults"] if row["id"][0] == "L"]
    assert [row["group"] for row in lines] == [group_of[f"F{row['id'][1]}"] for row in lines]
    assert {path.suffix for path in tmp_path.iterdir()} == {".group"}  # The copy is gone.


def test_the_indices_are_those_of_the_whole_file_though_faults_cross_groups(tmp_path):
    layers = chain_layers()
    for row in layers["SSDMT"]:  # A line that feeds F3, but names F2.
        row["CTMT"] = "F2" if row["COD_ID"] == "L3.0" else row["CTMT"]
    path = write_bdgd(tmp_path / "chain.gdb", layers)
    options = {"at": AT, "workers": 1, "switching_minutes": 30, "savings": True, **RATES}
    whole = core.reliability(path, **options).to_json()
    result = core.reliability(path, group_segments=1, keep=tmp_path / "kept", **options)
    split = result.to_json()
    assert any(result.kept.read(each.group.key, "foreign 0") for each in result.finished)
    indices = "saifi", "saidi_h", "caidi_h", "ens_kwh"
    assert [split[key] for key in indices] == pytest.approx([whole[key] for key in indices])
    for table, keys in (
        ("buses", ("interruptions_per_year", "hours_per_year", "ens_kwh")),
        ("feeders", ("customers", *indices)),
        ("causes", indices),
    ):
        assert by_id(split[table], *keys) == pytest.approx(by_id(whole[table], *keys))
    assert split["customers"] == len(layers["UCBT_tab"])
    weighted = sum(each["saidi_h"] * each["customers"] for each in split["groups"])
    assert weighted / split["customers"] == pytest.approx(whole["saidi_h"])
    assert split["savings"] and len(by_id(split["savings"], "saidi_h")) == len(whole["savings"])


def test_a_choice_of_feeders_or_a_lack_of_rates_is_answered_before_any_group(chain, tmp_path):
    split = {"group_segments": 1, "keep": tmp_path}
    with pytest.raises(core.InputError, match="--line-failures"):
        core.reliability(chain, **split)
    with pytest.raises(core.InputError, match="called 'F9'"):
        core.screen(chain, feeder="F9", **split)
    found = core.screen(chain, feeder="S1,F4", time_limit=0, **split).to_json()
    assert sorted(name for each in found["groups"] for name in each["feeders"]) == [
        "F2",
        "F3",
        "F4",
    ]
    assert "groups" not in core.screen(chain, answers={"feeders": "F4"}, **split).to_json()


def test_each_key_is_scanned_once_however_many_groups_are_read(chain, tmp_path, monkeypatch):
    scans, scan = Counter(), Geodatabase._scan

    def counted(self, name, columns, *more):
        scans[name, *columns] += 1
        return scan(self, name, columns, *more)

    monkeypatch.setattr(Geodatabase, "_scan", counted)
    monkeypatch.setattr(geodatabase, "SMALL_CHUNK_ROWS", 7)
    for k in (2, 3, 4):
        _, layers = read_feeders(Path(chain), ImportReport(), [f"F{k}"], Store(tmp_path))
        assert len(layers["UCBT"]) == 3 * k + 6
    assert set(scans.values()) == {1}


@settings(max_examples=10)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from(["SSDMT", "UNSEMT", "UNTRMT"]), st.integers(0, 11)),
        st.sampled_from(["F0", "F1", "F2", "F3", "", "old"]),
        max_size=5,
    )
)
def test_rows_that_name_the_wrong_feeder_still_belong_to_one_group(tmp_path_factory, wrong):
    layers, folder = chain_layers(4), tmp_path_factory.mktemp("wrong")
    for (layer, at), name in wrong.items():
        layers[layer][at]["CTMT"] = name
    path, store = write_bdgd(folder / "x.gdb", layers), Store(folder / "store")
    ties, claimed = tie_map(Geodatabase(path, Account(), store)), []
    for own, read in feeder_groups(ties, ties.substation.keys(), 0):
        tables, rows = read_feeders(path, ImportReport(), read, store)
        network = build_network("x", tables)
        pairs = zip((*network.buses.id, *network.branches.id), owners(rows, network), strict=True)
        claimed += [name for name, owner in pairs if owner in own]
    whole = core.load_network(path)
    assert sorted(claimed) == sorted((*whole.buses.id, *whole.branches.id))


@given(st.lists(st.tuples(st.integers(0, 29), st.integers(0, 29))), st.integers(0, 120))
def test_groups_are_bounded_and_take_each_feeder_once_with_its_neighbours(pairs, most):
    near = {str(k): {str(k)} for k in range(30)}
    for one, other in [*pairs, *((k, k + 1) for k in range(29))]:
        near[str(one)].add(str(other))
        near[str(other)].add(str(one))
    ties = TieMap(dict.fromkeys(near, ""), dict.fromkeys(near, 10), near)
    groups = feeder_groups(ties, near.keys(), most)
    assert sorted(name for group in groups for name in group.own) == sorted(near)
    for own, read in groups:
        assert set(read) == set().union(*(near[name] for name in own))
        assert 10 * len(read) <= most or any(set(read) == near[name] for name in own)


def test_the_record_of_the_groups_is_that_of_the_whole_file(tmp_path):
    layers = chain_layers()
    layers["UCBT_tab"] = [
        row | {"FIC_01": 1.0 + at % 3, "DIC_01": 0.5 + at % 4}
        for at, row in enumerate(layers["UCBT_tab"])
    ]
    for row in layers["SSDMT"]:  # A line that feeds F3, but names F2.
        row["CTMT"] = "F2" if row["COD_ID"] == "L3.0" else row["CTMT"]
    path = write_bdgd(tmp_path / "chain.gdb", layers)
    options = {"at": AT, "workers": 1, "switching_minutes": 30}
    split = {"group_segments": 1, "keep": tmp_path / "kept"}

    def figures(found):
        rows = [found["record"] | {"name": ""}, *found["feeder_records"]]
        return {
            (row["name"], key, is_computed): (row["computed"] if is_computed else row)[key]
            for row in rows
            for key in ("saifi", "saidi_h")
            for is_computed in (False, True)
        }

    whole = core.reliability(path, **options, **RATES).to_json()
    hours = [row["DIC_01"] for row in layers["UCBT_tab"]]
    assert whole["record"]["saidi_h"] == pytest.approx(sum(hours) / len(hours), abs=1e-4)
    found = core.reliability(path, **options, **RATES, **split).to_json()
    assert figures(found) == pytest.approx(figures(whole)) and not found["fitted"]

    rows = [{"feeder": name, "saifi": 7, "dec": 9} for name in ("F4", "F9")]
    request = Request("reliability", options | {"fit": True}, history=read_history(rows), **split)
    result = solve(request.holdings(path), request)
    records = {name: record for _, name, record in result.feeder_records}
    assert records["F4"].recorded == pytest.approx((7, 9))
    assert result.record.fitted == pytest.approx(result.indices(0)[:2])
    assert result.record.fitted == pytest.approx(result.record.recorded, rel=0.1)
    assert "Fitted" in result.notes[0] and "F9" in result.notes[-1]
    assert {"Record", "Fitted rates"} <= {sheet.title for sheet in rankings(result)}
    assert len({each["group"] for each in result.to_json()["fit"]}) == 4


def test_a_file_in_which_nobody_was_ever_off_has_no_record(tmp_path):
    layers = chain_layers(1)
    layers["UCBT_tab"] = [row | {"DIC_01": 0.0} for row in layers["UCBT_tab"]]
    buses = core.load_network(write_bdgd(tmp_path / "a.gdb", layers)).buses
    assert np.isnan(buses.dic_h).all()
