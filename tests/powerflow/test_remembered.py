"""The cache of flows is bounded by size, and tells apart whatever changes a flow."""

import pytest

import core
from core.errors import FlowError
from core.network.state import State
from core.powerflow.remembered import OVERHEAD_BUSES, RememberedFlows


def test_the_flow_that_was_asked_for_longest_ago_makes_room():
    network = core.load_network("baran-wu-33")
    flows, normal = (
        RememberedFlows(2 * (len(network.buses) + OVERHEAD_BUSES)),
        State.normal(network),
    )

    def at(factor):
        return flows.solve(network, normal, factor * network.load_kva)

    light, heavy = at(0.5), at(1)
    assert light.loss_kw < heavy.loss_kw and at(0.5) is light
    at(0.7)
    assert at(0.5) is light and at(1) is not heavy
    for _ in range(2):
        with pytest.raises(FlowError, match="does not converge"):
            at(100)
