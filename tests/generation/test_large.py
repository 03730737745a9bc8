"""The short cuts that siting takes in a large network lose nothing."""

import pytest

import core
from benchmarks.city import city_network
from core.generation.model import FEW_SITES
from core.generation.study import FEW_TIES
from core.reconfiguration.bvns import Bvns


def least_cost(study, network, **options):
    return study(network, **options).to_json()["solutions"][0]["cost"]


def test_skipping_hopeless_buses_finds_the_site_that_pricing_all_does():
    network = city_network(450)
    sites = [bus for row, bus in enumerate(network.buses.id) if row not in network.sources.bus]
    assert len(sites) / 2 < FEW_SITES < len(sites)
    fixed = {"units": 1, "keep_topology": True, "patience": 5}
    halves = [least_cost(core.place_dg, network, candidates=sites[k::2], **fixed) for k in (0, 1)]
    assert least_cost(core.place_dg, network, **fixed) == pytest.approx(min(halves))


def test_settling_many_ties_counts_in_the_seconds_and_towards_the_time_limit(monkeypatch):
    class TakesAnHour(Bvns):
        def run(self, clock, ties):
            clock._started -= 3600

    monkeypatch.setattr("core.generation.study.FEW_TIES", 0)
    monkeypatch.setattr("core.generation.study.Bvns", TakesAnHour)
    result = core.place_dg(core.load_network("baran-wu-33"), patience=5, time_limit=3000)
    assert result.seconds == pytest.approx(3600, abs=60) and not result.complete


def test_with_many_ties_a_unit_saves_more_than_reconfiguring_alone():
    network = city_network(4000)
    assert (~network.branches.closed).sum() > FEW_TIES
    reconfigured = least_cost(core.reconfigure, network, tradeoff=False, patience=4)
    assert least_cost(core.place_dg, network, units=1, patience=0) < reconfigured
