import numpy as np
import pytest

from benchmarks.city import city_network
from core.network.build import to_tables
from core.network.topology import trace
from core.options import StudyOptions
from core.powerflow.flow import solve_flow
from core.powerflow.limits import Limits


@pytest.mark.parametrize(("buses", "seed"), [(30, 0), (77, 1), (349, 2), (1499, 3), (8000, 4)])
def test_a_city_is_radial_supplied_and_within_its_limits(buses, seed):
    network = city_network(buses, seed)
    flow = solve_flow(network)
    assert len(network.buses) == flow.supplied.sum() == buses
    assert (
        Limits.rated(network, StudyOptions(v_min=0.93, v_max=1.05)).violations(network, flow) == []
    )


def test_a_city_has_few_switches_tight_ratings_and_ties_between_substations():
    network = city_network(5000, 0)
    branches, root = network.branches, trace(network).root
    assert 0.05 < network.devices.real.mean() < 0.2
    heads = np.isin(branches.from_bus, network.sources.bus)
    assert np.median(solve_flow(network).i_a[heads] / branches.max_a[heads]) > 0.6
    assert (root[branches.from_bus] != root[branches.to_bus]).sum() >= len(network.sources)


def test_the_seed_decides_the_city():
    first, again, other = (to_tables(city_network(600, seed)) for seed in (1, 1, 2))
    assert first == again != other
