from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from power_grid_model import PowerGridModel

from core.errors import FlowError, LoopError
from core.formats.load import load_network
from core.formats.samples import list_samples
from core.network.state import State
from core.options import StudyOptions
from core.powerflow.balanced import BalancedSolver
from core.powerflow.feederwise import solve_feederwise
from core.powerflow.flow import solve_flow
from core.powerflow.limits import Limits
from tests.support.networks import network_from_text, random_network
from tests.support.peers import to_power_grid_model
from tests.support.reference import reference_flow

PUBLISHED = {
    "civanlar-16": (511.436, 0.96927),
    "baran-wu-33": (202.677, 0.91309),
    "baran-wu-69": (224.992, 0.90919),
    "taiwan-84": (531.994, 0.92852),
    "zhang-118": (1298.092, 0.86880),
    "brazil-136": (320.364, 0.93065),
    "sweden-533": (525.371, 0.95875),
}


def assert_agrees_with_power_grid_model(network):
    ours = solve_flow(network)
    theirs = PowerGridModel(to_power_grid_model(network)).calculate_power_flow(error_tolerance=1e-8)
    np.testing.assert_allclose(ours.v_pu, theirs["node"]["u_pu"], atol=1e-6, rtol=0)
    turn = np.exp(1j * (np.radians(ours.angle_deg) - theirs["node"]["u_angle"]))
    np.testing.assert_allclose(turn, 1, atol=1e-6)
    lines = theirs["generic_branch"]
    assert ours.loss_kw == pytest.approx((lines["p_from"] + lines["p_to"]).sum() / 1e3, abs=0.01)


def with_transformers(network, seed):
    """Other voltage levels, phase shifts and iron losses, in both directions."""
    rng, count = np.random.default_rng(seed), len(network.branches)
    branches = replace(
        network.branches,
        shift_deg=rng.choice([0.0, 0.0, 30.0, 150.0], count),
        g_us=rng.choice([0.0, 20.0], count),
    )
    kv = rng.choice([11.0, 11.0, 20.0], len(network.buses))
    return replace(network, buses=replace(network.buses, kv=kv), branches=branches)


@pytest.mark.parametrize("name", PUBLISHED)
def test_samples_give_the_published_figures(name):
    flow = solve_flow(load_network(name))
    assert (round(flow.loss_kw, 3), round(flow.v_min_pu, 5)) == PUBLISHED[name]


@pytest.mark.parametrize("name", [s.name for s in list_samples() if s.name != "valley-phases"])
def test_samples_agree_with_power_grid_model(name):
    assert_agrees_with_power_grid_model(load_network(name))


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.integers(6, 60))
def test_random_networks_agree_with_two_independent_flows(seed, buses):
    network = with_transformers(random_network(seed, buses, generators=2, electrical=True), seed)
    assert_agrees_with_power_grid_model(network)
    ours, theirs = solve_flow(network), reference_flow(network)
    np.testing.assert_allclose(ours.i_a, theirs.i_a, atol=1e-5)
    np.testing.assert_allclose(ours.source_kva, list(theirs.root_kva.values()), atol=1e-3)


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_meshed_flow_agrees_with_the_reference(seed):
    network = random_network(seed, 14, generators=1)
    state = State.normal(network).changed("closed", slice(None), True)
    ours, theirs = solve_flow(network, state, any_loop=True), reference_flow(network, state.closed)
    np.testing.assert_allclose(ours.v_pu, theirs.v_pu, atol=1e-7)
    np.testing.assert_allclose(ours.i_a, theirs.i_a, atol=1e-3)


def twin_lines(second="open", p_kw=100):
    return network_from_text(
        buses=f"id,kv,p_kw,q_kvar\na,10,0,0\nb,10,{p_kw},0\nc,10,5,0",
        branches=f"id,from_bus,to_bus,r_ohm,x_ohm,max_a,state\nx,a,b,1,1,5,\ny,b,a,2,2,,{second}",
        sources="bus\na",
    )


def test_an_open_parallel_branch_carries_nothing_and_a_cut_off_bus_is_dark():
    flow = solve_flow(twin_lines())
    assert flow.i_a == pytest.approx([5.779, 0], abs=1e-3)
    assert flow.supplied.tolist() == [True, True, False]


def test_parallel_branches_share_the_load_if_they_are_normally_closed():
    assert solve_flow(twin_lines("closed")).i_a == pytest.approx([3.852, 1.926], abs=1e-3)
    both = State.normal(twin_lines()).changed("closed", 1, True)
    with pytest.raises(LoopError, match=r"row 2: branch 'y' closes a loop"):
        solve_flow(twin_lines(), both)


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_loops_through_taps_and_charged_cables_agree_with_the_reference(seed):
    network = random_network(seed, 14, electrical=True)
    branches = network.branches
    network = replace(network, branches=replace(branches, x_ohm=branches.x_ohm + 0.1))
    state = State.normal(network).changed("closed", slice(None), True)
    ours, theirs = solve_flow(network, state, any_loop=True), reference_flow(network, state.closed)
    np.testing.assert_allclose(ours.v_pu, theirs.v_pu, atol=1e-7)
    np.testing.assert_allclose(ours.i_a, theirs.i_a, atol=1e-3)
    assert ours.loss_kw == pytest.approx(theirs.loss_kw, abs=1e-4)
    np.testing.assert_allclose(ours.source_kva, list(theirs.root_kva.values()), atol=1e-2)


def test_a_load_beyond_collapse_names_the_feeder():
    with pytest.raises(FlowError, match=r"row 1: .* starts at branch 'x'"):
        solve_flow(twin_lines(p_kw=50_000))


def test_a_limit_already_broken_may_stay_but_not_worsen():
    network = twin_lines()
    flow, rated = solve_flow(network), Limits.rated(network, StudyOptions())
    assert [(v.kind, v.element) for v in rated.violations(network, flow)] == [("max_a", "x")]
    assert rated.allowing(flow).violations(network, flow) == []
    heavier = solve_flow(network, load_kva=network.load_kva * 1.0001)
    assert len(rated.allowing(flow).violations(network, heavier)) == 1


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_solving_only_changed_feeders_gives_the_whole_flow_whatever_came_before(seed):
    rng = np.random.default_rng(seed)
    network = random_network(seed, 16, 4, 3, generators=2, devices=True, electrical=True)
    network = with_transformers(network, seed)
    state, load_kva = State.normal(network), network.load_kva
    for _ in range(25):
        column = rng.choice(["closed"] * 6 + ["forming", "source_on"])
        row = rng.integers(len(getattr(state, column)))
        trial = state.changed(column, row, not getattr(state, column)[row])
        load_kva = load_kva * np.where(rng.random(16) < 0.05, 0.5, 1)
        flow = solve_feederwise(network, trial, load_kva)
        try:
            general = BalancedSolver(network, trial)
        except LoopError:
            assert flow is None
            continue
        whole, failed = general.solve(load_kva[None], trial.output_kva[None])
        assert (flow is None) == (failed[0] >= 0 or len(general.loops.loop) > 0)
        if flow:
            state, fresh = trial, solve_feederwise(replace(network), trial, load_kva)
            assert flow.loss_kw == fresh.loss_kw == pytest.approx(whole.loss_kw[0])
            for name in ("v_pu", "angle_deg", "i_a", "inflow_kva", "source_kva", "island_kva"):
                np.testing.assert_array_equal(getattr(flow, name), getattr(fresh, name))
                np.testing.assert_allclose(
                    getattr(flow, name), getattr(whole, name)[:, 0], atol=1e-8
                )
