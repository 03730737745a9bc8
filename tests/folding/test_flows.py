"""At medium voltage, the folded network has the flows of the whole one, and those of OpenDSS."""

from dataclasses import replace

import numpy as np
import pytest

import core
from core.folding.fold import fold
from core.folding.rows import extended
from core.network.demand import Demand
from core.network.state import State
from core.powerflow.faults.cover import cover_of
from core.powerflow.flow import solve_flow, with_holds
from tests.folding.feeder import switch, utility_feeders
from tests.phases.circuits import line, load, script
from tests.support.opendss import solved

WITHIN_PU, WITHIN_CURRENT = 0.0005, 0.005
#: The device to open and the tie to close. The last two feed the regulator backwards.
TRANSFERS = [(), ("sa2",), ("sb3", "tie"), ("sb2", "rung"), ("sa3", "tie"), ("sa1", "tie")]


def after(network, transfer):
    state, rows = State.normal(network), network.device_rows(transfer, "")
    return with_holds(network, state.changed("closed", rows, ~state.closed[rows]))


def assert_same_at_medium_voltage(small, folded, whole):
    network, buses = small.whole, len(small.buses)
    np.testing.assert_allclose(
        folded.phases.judged_pu[:buses], whole.phases.judged_pu[small.buses], atol=WITHIN_PU
    )
    above = network.buses.kv > 1
    named = above[small.like] & ~small.network.buses.internal
    for extreme in (np.nanmin, np.nanmax):  # Also of the buses that have gone.
        found = extreme(folded.phases.judged_pu[named])
        assert found == pytest.approx(extreme(whole.phases.judged_pu[above]), abs=WITHIN_PU)
    heads = network.branch_rows(["sa1", "sb1"], "")
    found = folded.phases.i_a[np.searchsorted(small.branches, heads)]
    off_a = abs(found - whole.phases.i_a[heads]).max(axis=1)
    assert (off_a <= WITHIN_CURRENT * whole.i_a[heads] + 1e-3).all()
    lines = above[network.branches.to_bus]
    loading = (whole.i_a / network.rated_a)[lines].max()
    found = (folded.i_a / small.network.rated_a)[above[small.like][small.network.branches.to_bus]]
    assert found.max() == pytest.approx(loading, abs=WITHIN_CURRENT)


@pytest.mark.parametrize("transfer", TRANSFERS, ids="+".join)
def test_every_hour_of_a_state_has_the_flows_of_the_whole_network(network, transfer):
    small, rows = fold(network, 2, timed=True), np.arange(0, 24, 2)
    assert len(small.network.buses) < 0.8 * len(network.buses)
    state = after(network, transfer)
    loads = (Demand(each, rows, 1.5).load_kva for each in (network, small.network))
    for whole_kva, small_kva in zip(*loads, strict=True):
        np.testing.assert_allclose(small_kva, small.gather @ whole_kva, atol=1e-8)
        folded = solve_flow(small.network, small.small_state(state), small_kva)
        whole = solve_flow(network, state, whole_kva, before=folded)
        assert_same_at_medium_voltage(small, folded, whole)
        assert folded.loss_kw == pytest.approx(whole.loss_kw, rel=0.05)


@pytest.mark.parametrize("transfer", TRANSFERS[:4], ids="+".join)
@pytest.mark.parametrize("load_factor", [0.4, 1.0])
def test_the_folded_network_has_the_voltages_of_opendss(path, network, transfer, load_factor):
    circuit, small = solved(path), fold(network)
    circuit.Solution.LoadMult = load_factor
    for name, close in zip(transfer, (False, True), strict=False):
        circuit.SetActiveElement(f"line.{name}")
        for end in (1, 2):
            (circuit.ActiveCktElement.Close if close else circuit.ActiveCktElement.Open)(end, 0)
    circuit.Solution.Solve()
    expected = dict(zip(circuit.AllNodeNames, circuit.AllBusVmagPu, strict=True))

    state, buses = small.small_state(after(network, transfer)), small.network.buses
    load_kva = small.network.load_kva * load_factor
    flow = solve_flow(small.network, state, load_kva, before=solve_flow(small.network))
    cells = np.argwhere(flow.phases.v_pu * (~buses.internal & (buses.kv > 1))[:, None] > 0)
    assert len(cells) > 50
    for bus, phase in cells.tolist():
        node = f"{buses.id[bus].lower()}.{phase + 1}"
        assert flow.phases.v_pu[bus, phase] == pytest.approx(expected[node], abs=WITHIN_PU), node


def test_customers_keep_their_numbers_and_their_priority(network):
    buses = network.buses
    priority = np.where(np.arange(len(buses)) % 7, 1.0, 5.0)
    buses = replace(buses, priority=priority, customers=(buses.p_kw > 0) * 2.0)
    small = fold(replace(network, buses=buses))
    assert small.network.buses.customers.sum() == buses.customers.sum()
    has_load = buses.p_kw != 0
    assert (small.network.buses.priority[small.stands_for] == priority)[has_load].all()


@pytest.mark.parametrize("transfer", TRANSFERS, ids="+".join)
def test_each_relay_has_the_least_fault_current_of_the_whole_network(network, transfer):
    devices = network.devices
    rows = [
        {"id": devices.id[row], "branch": devices.branch[row], "state": devices.state[row]}
        for row in np.flatnonzero(devices.real)
    ]
    settings = {"pickup_a": 50, "earth_pickup_a": np.nan, "max_a": np.inf, "breaking_ka": np.inf}
    guarded = replace(network, switches=extended(network.switches, rows, **settings))
    small, state = fold(guarded), after(guarded, transfer)
    covers = cover_of(guarded, state), cover_of(small.network, small.small_state(state))
    whole, folded = (
        {
            each.devices.id[guard]: np.nanmin(cover.fault_a[among & (cover.guard == guard)])
            for guard in np.unique(cover.guard[among & (cover.guard >= 0)])
        }
        for each, cover in zip((guarded, small.network), covers, strict=True)
        for among in [(each.buses.kv > 1) & ~each.buses.internal]
    )
    assert len(whole) > 5 and folded == pytest.approx(whole, rel=WITHIN_CURRENT)


def test_a_load_on_a_phase_that_never_reaches_it_stays_as_it_is(tmp_path):
    stray = (
        "New Line.two bus1=tb1_2_5.1.2 bus2=two.1.2 linecode=l2 length=0.02 units=km\n"
        "New Line.three bus1=two bus2=three linecode=l3 length=0.02 units=km\n"
        "New Load.stray bus1=three.3 phases=1 kv=0.12 kw=4 pf=0.9\n"
        "New Load.beside bus1=three.1 phases=1 kv=0.12 kw=4 pf=0.9\n"
    )
    network = core.load_network(script(tmp_path, utility_feeders() + stray))
    small = fold(network)
    folded, whole = solve_flow(small.network), solve_flow(network)
    assert_same_at_medium_voltage(small, folded, whole)
    assert folded.served[small.stands_for[network.buses.index["three"]]] == pytest.approx(0.5)


@pytest.mark.parametrize("phases", ["1", "12"])
def test_a_transformer_with_no_load_is_still_short_of_a_phase(tmp_path, phases):
    section = switch("own", "a1_7", "c0") + line("c1", "c0", "c1") + load("c1", "1", 20)
    section += switch("part", "b1_7", "c1", phases, closed=False)
    section += "New Transformer.idle buses=[c1 idle] conns=[delta wye] kvs=[12.47 0.208]\n"
    network = core.load_network(script(tmp_path, utility_feeders() + section))
    small, state = fold(network), after(network, ("own", "part"))
    assert "idle" not in small.network.buses.index
    assert solve_flow(network, state).phases.short.any()
    assert solve_flow(small.network, small.small_state(state)).phases.short.any()
    assert not solve_flow(small.network).phases.short.any()
