"""Per-phase data in a user's own tables."""

import json

import pytest

import core
from core.formats.load import import_network
from core.formats.study_file import read_study
from tests.formats.support import refusal, told, write_folder
from tests.support.opendss import assert_same_flow, solved

BUSES = "id,kv,p_kw,q_kvar,p_a_kw,p_b_kw,p_c_kw,q_a_kvar,q_b_kvar,q_c_kvar\n1,13.8,0,0\n"
BUSES += "2,13.8,0,0,900,200,50,300,60,0\n3,13.8,120,30\n"
BRANCHES = "id,from_bus,to_bus,r_ohm,x_ohm,phases,r0_ohm,x0_ohm,state\n"


def test_the_short_form_is_the_circuit_that_it_stands_for(tmp_path):
    branches = BRANCHES + "a,1,2,1,2,ABCN,2.5,6\nb,2,3,3,3,C\n"
    network = core.load_network(write_folder(tmp_path / "n", buses=BUSES, branches=branches))
    loads = ((2.1, 900, 300), (2.2, 200, 60), (2.3, 50, 0), (3.3, 120, 30))
    (path := tmp_path / "n.dss").write_text(
        "New Circuit.n basekv=13.8 pu=1.025 bus1=1 r1=0 x1=1e-7 r0=0 x0=1e-7\n"
        "New Line.a 1 2 r1=1 x1=2 r0=2.5 x0=6 c1=0 c0=0\n"
        "New Line.b 2.3 3.3 phases=1 r1=3 x1=3 r0=3 x0=3 c1=0 c0=0\n"
        + "".join(
            f"New Load.l{at} phases=1 bus1={node} kv=8 kw={p} kvar={q} vminpu=.5 vmaxpu=2\n"
            for at, (node, p, q) in enumerate(loads)
        )
    )
    ours = assert_same_flow(network, solved(path))
    assert ours["model"] == "per_phase" and list(ours["branches"][1]["phases"]) == ["3"]
    assert ours["buses"][1]["v_pu"] == ours["buses"][1]["phases"]["1"]
    balanced = core.flow(network, balanced=True).to_json()
    assert balanced["model"] == "balanced" and balanced["loss_kw"] < ours["loss_kw"]
    core.save_network(network, tmp_path / "out.dss")
    assert_same_flow(network, solved(tmp_path / "out.dss"))


def test_even_phases_give_the_balanced_flow(tmp_path):
    plain = core.load_network(write_folder(tmp_path / "plain"))
    by_phase = core.load_network(
        write_folder(tmp_path / "n", sources="bus,v_pu,nodes\n1,1.025,a b c")
    )
    one, other = (core.flow(network).to_json() for network in (plain, by_phase))
    assert (one["model"], other["model"]) == ("balanced", "per_phase")
    for key in ("loss_kw", "v_min_pu"):
        assert other[key] == pytest.approx(one[key], rel=1e-6)


@pytest.mark.parametrize(
    "switches", [None, "".join(f"s{k},t{k},to,load_break,open\n" for k in "abc")]
)
def test_rows_of_single_pole_switches_are_one_tie(tmp_path, switches):
    poles = "".join(f"t{k},1,3,{r},1,{k},,,open\n" for r, k in enumerate("abc", 1))
    folder = write_folder(
        tmp_path,
        branches=f"{BRANCHES.strip()},switch\na,1,2,1,2,,,,,load_break\nb,2,3,1,1\n{poles}",
        switches=switches and "id,branch,end,kind,state\n" + switches,
    )
    imported = import_network(folder)
    assert "switched together: ta + tb + tc" in told(imported)
    plan = core.restore(imported.network, fault_branch=["a"]).to_json()["plans"][0]
    assert plan["unserved_kva"] == 0
    assert [s["target"] for s in plan["steps"] if s["action"] == "close"] == ["ta + tb + tc"]
    assert core.restore(imported.network, fault_branch=["a"], lock=["tb"]).to_json()["plans"][0][
        "unserved_kva"
    ]
    phases = core.flow(imported.network, open=["a"]).to_json()["buses"][2]["phases"]
    assert phases["1"] > phases["2"] > phases["3"]  # Each pole keeps its own resistance.


def test_a_column_that_counts_phases_stays_the_users_own(tmp_path):
    branches = "id,from_bus,to_bus,r_ohm,x_ohm,phases\na,1,2,1,1,3\nb,2,3,1,1,1\n"
    network = core.load_network(write_folder(tmp_path, branches=branches))
    assert not network.per_phase and [*network.extras["branches"].values()] == [("3", "1")]


def test_an_older_study_keeps_its_own_column_of_phases(tmp_path):
    core.save_network(
        core.load_network(write_folder(tmp_path / "n")), path := tmp_path / "n.reconfig"
    )
    record = json.loads(path.read_text()) | {"version": 2}
    record["network"]["tables"]["branches"]["columns"]["phases"] = ["RST", "a", None]
    path.write_text(json.dumps(record))
    assert read_study(path).tables["branches"].columns["phases (own)"] == ["RST", "a", None]
    assert not core.load_network(path).per_phase


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        (
            "branches",
            BRANCHES + "a,1,2,1,1,ab\nb,2,3,1,1,ax",
            "branches.csv, row 3: phases must be",
        ),
        (
            "phase_lines",
            "id,branch,from_nodes,r_ohm,x_ohm\nl,a,a b,1,1",
            "row 2: r_ohm has 1 values",
        ),
        ("phase_loads", "id,bus,nodes,kv,p_kw,q_kvar\nl,2,a,8,1,1", "row 2: nodes must be pairs"),
        ("phase_regulators", "id,winding,set_v,band_v,pt_ratio\nr,w,120,2,60", "'w' is unknown"),
        (
            "phase_windings",
            "id,transformer,branch,bus,nodes,kv,kva\nw,t,a,1,a-g,8,50",
            "phase_windings.csv, row 2: the transformer needs a winding at each end",
        ),
    ],
)
def test_a_mistake_is_named(tmp_path, table, text, message):
    assert message in refusal(write_folder(tmp_path, **{table: text}))
