"""The figures beside each step, and those of a flow, are the ones that an operator watches."""

import numpy as np
import pytest

import core
from core.network.feeders import feeders_in
from reconfig_desktop.cli.main import main
from tests.phases.circuits import line, load, opened, script
from tests.restoration.test_services import DROPS, HOUSES, feeders, first_plan
from tests.support.networks import network_from_text
from tests.support.reference import reference_flow


def test_a_step_shows_its_feeder_the_trunk_and_who_is_still_off():
    network = feeders(HOUSES, DROPS.format(rating=1))
    plan = first_plan(network)
    (step,) = (s for s in plan["steps"] if (s["action"], s["target"]) == ("close", "TIE"))
    closed = ~np.isin(network.devices.id, plan["open_devices"])
    flow = reference_flow(network, closed, network.load_kva, {0: 1.0, 1: 1.0})
    head_a = pytest.approx(flow.i_a[network.branches.index["B1"]])
    assert (step["feeder"], step["feeder_a"]) == ("B1", head_a)
    assert (step["loading_branch"], step["loading_a"]) == ("B1", head_a)
    assert (step["mv_min_bus"], step["v_min_bus"]) == ("a2", "house")
    assert (plan["steps"][0]["customers_off"], step["customers_off"]) == (910, 10)
    assert plan["return_steps"][-1]["customers_off"] == 0


def test_a_feeder_has_its_own_name_or_else_that_of_its_breaker():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar,feeder\nS,11,0,0,Town\na,11,9,0,\na2,11,9,0,Hill\nb,11,9,0,",
        branches="id,from_bus,to_bus,r_ohm,x_ohm\nSA,S,a,1,1\nA2,a,a2,1,1\nSB,S,b,1,1",
        switches="id,branch,end,kind\nCB7,SB,from,breaker",
        sources="bus\nS",
    )
    assert feeders_in(network).name == ("Hill", "CB7")


def test_opendss_meters_name_their_feeders(tmp_path):
    body = "".join(line(f"l{bus}", "s", bus) + load(bus, "123", 90) for bus in "ab")
    body += "New EnergyMeter.north element=Line.la\nNew EnergyMeter.south element=Line.lb\n"
    found = core.flow(opened(script(tmp_path, body))).to_json()["feeders"]
    assert [feeder["name"] for feeder in found] == ["north", "south"]


def test_the_terminal_sums_up_the_flow_of_a_large_network(tmp_path, capsys):
    houses = range(400)
    network = feeders(
        "pole,.4,0,0,0\n" + "".join(f"h{at},.4,.5,0,1\n" for at in houses),
        "TX,b1,pole,2,4,,closed,none\n"
        + "".join(f"d{at},pole,h{at},1,0,.1,closed,none\n" for at in houses),
    )
    core.save_network(network, tmp_path / "town.reconfig")
    assert main(["flow", str(tmp_path / "town.reconfig")]) == 0
    printed = capsys.readouterr().out
    assert len(printed.splitlines()) < 40 and "and low voltage: 400." in printed
