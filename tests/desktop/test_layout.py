from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.formats.load import load_network
from core.network.topology import trace
from reconfig_desktop.canvas.feeders import feeders_of
from reconfig_desktop.model.layout import lay_out
from tests.support.networks import network_from_text, random_network


def assert_tidy(layout):
    """No two buses coincide, and no tree branch passes over a bus that is not one of its ends."""
    xy, branches = layout.xy.round(6), layout.network.branches
    assert len(np.unique(xy, axis=0)) == len(xy)
    for row in np.flatnonzero(~layout.is_tie):
        route = layout.routes[row].round(6)
        for start, end in pairwise(route):
            assert (start == end).any()  # Level or upright.
            on_it = ((xy >= np.minimum(start, end)) & (xy <= np.maximum(start, end))).all(axis=1)
            assert set(np.flatnonzero(on_it)) <= {branches.from_bus[row], branches.to_bus[row]}


@pytest.mark.parametrize("name", ["baran-wu-33", "sections-53", "brazil-136", "sweden-533"])
def test_samples_are_tidy_and_fit_a_screen(name):
    layout = lay_out(load_network(name))
    assert_tidy(layout)
    width, height = np.ptp(layout.xy, axis=0)
    assert 1 < width / height < 5


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(8, 60), st.integers(1, 4))
def test_random_networks_are_tidy_even_with_loops_and_dark_parts(seed, buses, sources):
    network = random_network(seed, buses, ties=4, sources=sources)
    closed = np.random.default_rng(seed).random(len(network.branches)) < 0.85
    assert_tidy(lay_out(network.with_closed(closed)))


def test_a_feeder_of_thousands_of_buses_in_a_row_is_one_line():
    buses = "\n".join(f"{bus},10,1,0" for bus in range(3000))
    branches = "\n".join(f"{bus},{bus - 1},{bus},1,1" for bus in range(1, 3000))
    network = network_from_text(
        buses=f"id,kv,p_kw,q_kvar\n{buses}",
        branches=f"id,from_bus,to_bus,r_ohm,x_ohm\n{branches}",
        sources="bus\n0",
    )
    assert np.ptp(lay_out(network).xy, axis=0).tolist() == [2999, 0]


def test_coordinates_are_kept_and_missing_ones_go_beside_a_neighbour():
    network = random_network(1, 30)
    x, y = np.random.default_rng(0).uniform(0, 1000, (2, 30))
    x[[0, 29]] = np.nan
    layout = lay_out(replace(network, buses=replace(network.buses, x=x, y=y)))
    assert np.array_equal(layout.xy[1:29], np.column_stack((x, y))[1:29])
    assert np.linalg.norm(layout.xy[29] - layout.xy[trace(network).parent[29]]) < 100
    assert np.isfinite(layout.xy).all()


def test_feeders_start_below_the_busbars():
    network = load_network("sweden-533")
    feeders = feeders_of(network)
    assert network.buses.ids(feeders.busbar) == ["1", "2", "3"]
    heads = feeders.heads(trace(network))
    branches = network.branches
    leaving = feeders.busbar[branches.from_bus] != feeders.busbar[branches.to_bus]
    assert set(heads[heads >= 0]) == set(np.flatnonzero(leaving & branches.closed))


def test_feeders_joined_by_a_tie_differ_in_colour():
    network = load_network("taiwan-84")
    feeders, branches = feeders_of(network), network.branches
    heads = feeders.heads(trace(network))
    one, other = (
        heads[branches.from_bus[~branches.closed]],
        heads[branches.to_bus[~branches.closed]],
    )
    assert ((feeders.colour[one] != feeders.colour[other]) | (one == other)).all()


def test_buses_at_one_spot_are_drawn_apart_but_close():
    network = random_network(1, 30)
    x, y = np.random.default_rng(0).uniform(0, 1000, (2, 10)).repeat(3, axis=1)
    layout = lay_out(replace(network, buses=replace(network.buses, x=x, y=y)))
    assert len(np.unique(layout.xy, axis=0)) == 30
    assert np.abs(layout.xy - np.column_stack((x, y))).max() < layout.pitch[0]


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_ties_run_at_right_angles_and_over_no_other_bus(seed):
    layout = lay_out(random_network(seed, buses=30, ties=seed % 14))
    xy, branches = layout.xy.round(6), layout.network.branches
    for row in np.flatnonzero(layout.is_tie):
        for start, end in pairwise(layout.routes[row].round(6)):
            assert (start == end).any()
            on_it = ((xy >= np.minimum(start, end)) & (xy <= np.maximum(start, end))).all(axis=1)
            assert set(np.flatnonzero(on_it)) <= {branches.from_bus[row], branches.to_bus[row]}


def test_feeders_keep_their_colours_when_the_open_points_move():
    network = load_network("brazil-136")
    best = core.reconfigure(network, tradeoff=False).best
    moved = network.with_closed(best.closed)
    assert best.operations and (feeders_of(network).colour == feeders_of(moved).colour).all()


def test_a_substation_below_sub_transmission_has_feeders_of_its_own():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ng,69,0,0\nh,69,0,0\nA,11,0,0\nB,11,0,0\na,11,5,0\nb,11,5,0",
        branches="id,from_bus,to_bus,r_ohm,x_ohm\n1,g,h,1,1\n2,h,A,1,1\n3,h,B,1,1\n"
        "4,A,a,1,1\n5,B,b,1,1",
        sources="bus\ng",
    )
    assert feeders_of(network).colours(trace(network)).tolist() == [-1, -1, -1, -1, 0, 1]
