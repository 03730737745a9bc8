"""Relaxing a limit never gives a dearer plan."""

from dataclasses import replace

import pytest

import core
from tests.support.networks import random_network
from tests.support.over_time import OPTIONS, timed_network


def costs(network, **options):
    """Of the cheapest plan, as first the band and then the ratings are relaxed."""
    roomier = replace(
        network, branches=replace(network.branches, max_a=1.08 * network.branches.max_a)
    )
    cases = (network, 0.975), (network, 0.95), (roomier, 0.95)
    return [core.restore(each, v_min=v_min, **options).plans[0].cost.total for each, v_min in cases]


def assert_no_dearer(found):
    assert found[1] <= found[0] + 1e-6
    assert found[2] <= found[1] + 1e-6


@pytest.mark.parametrize("seed", range(8))
def test_at_one_moment(seed):
    network = random_network(
        seed, 14, 4, 3, contracts=3, generators=3, devices=True, headroom=(1.1, 2)
    )
    assert_no_dearer(costs(network, fault_branch=f"s{seed % 3}"))


@pytest.mark.parametrize("seed", range(9, 15))
def test_until_the_repair(seed):
    network = timed_network(seed, 12, contracts=3, generators=3, devices=True)
    options = {name: value for name, value in OPTIONS.items() if name != "v_min"}
    assert_no_dearer(costs(network, fault_branch=f"s{seed % 2}", **options))
