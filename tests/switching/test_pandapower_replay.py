"""Orders for random pandapower networks, replayed switch by switch in pandapower."""

import numpy as np
import pandapower as pp
import pytest

import core
from benchmarks.replay import Replay

CABLE, BAND = "NA2XS2Y 1x95 RM/25 12/20 kV", {"v_min": 0.96, "v_max": 1.05}


def random_net(seed):
    """Two transformers on coupled busbars, three feeders of cables, and ties open at one end."""
    rng, net = np.random.default_rng(seed), pp.create_empty_network()
    high = pp.create_bus(net, 110, name="HV")
    pp.create_ext_grid(net, high, 1.02)
    buses = [pp.create_bus(net, 20, name=f"MV{at}") for at in (1, 2)]

    def switch(bus, element, kind, et="l", closed=True):
        rated_ka = rng.choice([np.nan, np.nan, 0.15]) if kind == "LBS" else np.nan
        pp.create_switch(net, bus, element, et, closed, kind, f"Q{len(net.switch)}", in_ka=rated_ka)

    for bus in buses:
        unit = pp.create_transformer(net, high, bus, "25 MVA 110/20 kV", name=f"T{bus}")
        switch(high, unit, "CB", "t")
        switch(bus, unit, "CB", "t")
    switch(*buses, "CB", "b")
    for at in range(12):
        above = buses[at % 2] if at < 3 else buses[2 + rng.integers(max(at - 4, 0), at)]
        buses.append(bus := pp.create_bus(net, 20, name=f"N{at}"))
        pp.create_load(net, bus, rng.uniform(0.2, 1.0), 0.1)
        if rng.random() < 0.3:
            pp.create_sgen(net, bus, 0.3, name=f"PV{at}")
        line = pp.create_line(net, above, bus, rng.uniform(0.5, 3), CABLE, name=f"L{at}")
        for end in (above, bus):
            kind = rng.choice(["LBS", "LBS", "LBS", "DS", "fuse", "CB", ""])
            if kind := "CB" if end in buses[:2] else kind:
                switch(end, line, kind)
    for at in range(3):
        ends = rng.choice(buses[2:], 2, replace=False)
        line = pp.create_line(net, *ends, 1.5, CABLE, name=f"Tie{at}")
        switch(ends[0], line, "LBS")
        switch(ends[1], line, "LBS", closed=False)
    return net


def planned(seed, folder):
    pp.to_json(net := random_net(seed), str(folder / "net.json"))
    return Replay(net, *BAND.values()), core.load_network(folder / "net.json")


@pytest.mark.parametrize("seed", range(4))
def test_no_order_is_unsafe_on_the_original_network(tmp_path, seed):
    replay, network = planned(seed, tmp_path)
    faults = [(table, name) for table in ("line", "trafo") for name in replay.rows[table]]
    for table, name in faults[seed % 4 :: 4]:
        result = core.restore(network, fault_branch=name, effort=0.1, **BAND).to_json()
        assert replay.run(table, name, result).unsafe == [], name


def test_the_replay_sees_a_tie_closed_onto_the_fault_and_a_wrong_name(tmp_path):
    replay, network = planned(0, tmp_path)
    result = core.restore(network, fault_branch="L0", effort=0.1, **BAND).to_json()
    steps = result["plans"][0]["steps"]
    assert result["plans"][0]["restored_kva"]
    steps[:] = [step for step in steps if step["action"] != "open"]
    steps[0]["at_bus"] = "L0 end"
    found = replay.run("line", "L0", result)
    assert found.live_fault and found.unknown_name
