"""Reach, pickup and breaking rating in plans, on two feeders with a tie."""

import json
from typing import get_args

import pandapower as pp
import pytest
from pandapower.protection.protection_devices.fuse import Fuse

import core
from core.powerflow.limits import LimitKind
from core.reports.screening import bottleneck_name, bottlenecks_sheet
from core.restoration.estimate import estimate
from core.screening.ranking import Bottleneck
from tests.phases.circuits import line, load, opened, script
from tests.support.networks import network_from_text


def feeders(
    pickup=300, kind="load_break", breaking="", sources="bus,sc_mva,rx\ns,100,0\nt,100,0", **more
):
    """At 10 kV a two-phase fault through X ohms gives 5000 / X amperes. The grid has 1 ohm."""
    return network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\nt,10,0,0\n"
        + "\n".join(f"{b},10,100,0" for b in ("a1", "a2", "a3", "b1")),
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,state
            sa,s,a1,0,1,closed
            a12,a1,a2,0,1,closed
            a23,a2,a3,0,4,closed
            tb,t,b1,0,4,closed
            tie,b1,a3,0,4,open""",
        switches=f"""id,branch,end,kind,pickup_a,breaking_ka
            CBA,sa,from,breaker,300,{breaking}
            mid,a23,from,{kind},,
            CBB,tb,from,breaker,{pickup},""",
        sources=sources,
        **more,
    )


def best(network, **options):
    return core.restore(network, **{"fault_bus": "a1"} | options).to_json()["plans"][0]


@pytest.mark.parametrize("folded", [False, True])
def test_a_feeder_is_extended_only_as_far_as_its_relay_reaches(folded, monkeypatch):
    monkeypatch.setattr(estimate, "MOST_EXACT_BUSES", 0 if folded else 1000)
    plan = best(feeders())  # a3 is 9 ohms away and a2 is 13: 556 A and 385 A, against 450 A.
    assert plan["unserved_buses"] == ["a2"]
    (dark,) = plan["dark_sections"]
    assert dark["violation"] == pytest.approx(
        {"kind": "reach", "id": "a2", "value": 5000 / 13, "limit": 450, "device": "CBB"}
    )
    assert dark["settings"] == [{"device": "CBB", "least_a": 18, "most_a": 256, "earth": False}]
    assert "between 18 and 256 A at CBB" in dark["reason"]
    assert not best(feeders(256))["unserved_buses"] and best(feeders(257))["unserved_buses"]
    assert not best(feeders(), reach_margin=1.25)["unserved_buses"]


def test_a_spur_that_is_folded_away_still_has_to_be_reached(monkeypatch):
    monkeypatch.setattr(estimate, "MOST_EXACT_BUSES", 0)
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\na,10,10,0\nend,10,10,0\nb,10,0,0\nc,10,0,0",
        branches="""id,from_bus,to_bus,r_ohm,x_ohm,state,switch
            sa,s,a,0,1,closed,breaker
            spur,a,end,0,6,closed,none
            sb,s,b,0,1,closed,breaker
            sc,s,c,0,1,closed,breaker
            long,b,a,0,5,open,load_break
            short,c,a,0.5,2,open,load_break""",
        switches="id,branch,end,kind,pickup_a\nB,sb,from,breaker,300\nC,sc,from,breaker,300",
        sources="bus,sc_mva,rx\ns,100,0",
    )
    plan = best(network, fault_bus=(), fault_branch="sa")
    assert not plan["unserved_buses"] and "long" in plan["open_branches"]


def test_load_stays_below_the_pickup_and_flow_names_the_device():
    plan = best(feeders(15))  # Each bus draws 5.8 A.
    assert plan["unserved_buses"] == ["a2"]
    assert plan["dark_sections"][0]["violation"]["kind"] == "pickup"
    broken = core.flow(feeders(5)).to_json()["violations"]
    assert [(each["kind"], each["id"], each["limit"]) for each in broken] == [("pickup", "CBB", 5)]


def test_screening_lists_a_relay_s_reach_among_the_bottlenecks():
    (survey,) = core.screen(feeders(), faults="buses", workers=1).surveys
    rows = {row[0]: row[-2:] for row in bottlenecks_sheet(survey).rows}
    assert rows["Reach of protection to a2"] == ("450 A", "385 A")


def test_every_kind_of_limit_can_be_named_as_a_bottleneck():
    for kind in get_args(LimitKind):
        assert bottleneck_name(Bottleneck(kind, "x1", 1, 1, "f", 1, 1, 2)).endswith("x1")


def test_what_was_out_of_reach_may_stay_so():
    plan = best(feeders(900))
    assert plan["unserved_buses"] == ["a2", "a3"]
    assert [(v["kind"], v["id"]) for v in plan["existing_violations"]] == [("reach", "b1")]


def test_no_parallel_is_made_beyond_a_breaking_rating():
    def parallels(breaking):  # Alone, s has 5,774 A; with the other supply behind it, 6,224 A.
        plan = best(feeders(100, breaking=breaking), fault_bus=(), fault_branch="a12", planned=True)
        return any("parallel" in step["note"] for step in plan["steps"]), plan["unserved_buses"]

    assert parallels(6.3) == (True, []) and parallels(6.0) == (False, [])


def test_the_warnings():
    def said(network, **options):
        return " ".join(best(network, **options)["warnings"])

    assert "not checked" not in said(feeders(100))
    assert "no fault level" in said(feeders(100, sources="bus\ns\nt"))
    assert "not checked below CBB" in said(feeders(""))
    assert "no pickup settings" in said(core.load_network("civanlar-16"), fault_bus="9")
    assert "Fed backwards" in said(feeders(100, "recloser")) and "backwards" not in said(
        feeders(100)
    )
    island = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\na1,10,0,0\na2,10,0,0\na3,10,100,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm\nsa,s,a1,0,1\na12,a1,a2,0,1\na23,a2,a3,0,1",
        switches="id,branch,end,kind,pickup_a\nR,a23,from,recloser,100",
        sources="bus,sc_mva\ns,100",
        generators="id,bus,max_kva,grid_forming\ng,a2,500,yes",
    )
    assert "too weak to trip R: a fault at bus a3 gives 30 A" in said(island, islands=True)


def test_per_phase_an_earth_fault_decides_unless_the_relay_has_its_own_setting(tmp_path):
    body = line("a", "s", "a") + line("aa", "a", "a2") + load("a2", "123", 300)
    body += line("b", "s", "b", km=6) + line("tie", "b", "a2", km=2, more="enabled=no")

    def unserved(trips):
        relay = f"New Relay.B monitoredobj=line.b {trips}\n"
        return best(opened(script(tmp_path, body + relay)), fault_bus="a")["unserved_buses"]

    # Through the tie, a2 has about 1,300 A between phases and 990 A to earth.
    assert unserved("phasetrip=700") == ["a2"]
    assert unserved("phasetrip=700 groundtrip=200") == unserved("phasetrip=600") == []


def test_pandapower_s_fuses_and_columns_are_settings(tmp_path):
    net = pp.create_empty_network()
    a, b, c = pp.create_buses(net, 3, 20)
    pp.create_ext_grid(net, a, s_sc_min_mva=100, s_sc_max_mva=200, rx_min=0.2, rx_max=0.1)
    pp.create_line(net, a, b, 1, "NA2XS2Y 1x95 RM/25 12/20 kV")
    fuse = Fuse(net, pp.create_switch(net, a, 0, "l", name="F"), fuse_type="HV 100A")
    pp.create_switch(net, b, c, "b", type="CB", name="C")
    net.switch["pickup_a"], net.switch["breaking_ka"] = [None, 80.0], [None, 16.0]
    pp.to_json(net, str(tmp_path / "net.json"))
    network = core.load_network(tmp_path / "net.json")
    core.save_network(network, tmp_path / "again.json")
    for read in (network, core.load_network(tmp_path / "again.json")):
        assert read.devices.pickup_a.tolist() == [fuse.i_start_a, 80]
        assert read.devices.breaking_ka[1] == 16 and read.sources.sc_max_mva[0] == 200
    assert json.dumps(core.flow(network).to_json(), allow_nan=False)
