"""Random networks with tight limits, against SciPy and exhaustive enumeration."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.generation.case import Layout
from core.generation.search import PlacementSearch
from core.network.topology import trace
from core.powerflow.flow import solve_flow
from tests.generation.support import closed_of, margins, net_loads_kva, ranges, scipy_loss_kw, study
from tests.support.networks import network_from_text, random_network
from tests.support.reference import reference_flow

SEEDS = st.integers(0, 10_000)


def tight_case(seed, buses):
    rng = np.random.default_rng(seed)
    network = random_network(
        seed, buses=buses, ties=2, sources=1 + seed % 2, generators=seed % 3, devices=seed % 4 == 0,
        electrical=seed % 5 < 2, headroom=(0.7, 1.3),
    )  # fmt: skip
    max_kva = abs(solve_flow(network).source_kva) * rng.uniform(0.6, 1.5)
    options = {
        "units": int(rng.integers(1, 3)),
        "max_kva": rng.choice([500.0, 1500.0, 3000.0]),
        "min_pf": rng.choice([0.0, 0.8, 0.95, 1.0]),
        "v_min": rng.choice([0.9, 0.97, 0.985]),
        "v_max": rng.choice([1.021, 1.05]),
        "reverse_flow": bool(rng.integers(2)),
        "dispatch_existing": bool(rng.integers(2)),
    }
    return replace(network, sources=replace(network.sources, max_kva=max_kva)), options


@given(SEEDS)
@settings(max_examples=40)
def test_every_solution_is_what_it_claims(seed):
    network, chosen = tight_case(seed, 12)
    lock = network.branches.id[seed % len(network.branches)]
    result = study(network, lock=(lock,), patience=20, **chosen)
    options, fixed = result.problem.options, ~network.movable([lock])
    for solution in result.to_json()["solutions"]:
        closed = closed_of(network, solution)
        flow = reference_flow(network, closed, net_loads_kva(network, solution)[0])
        assert flow.radial and not np.isnan(flow.v_pu).any()
        assert (closed == network.branches.closed)[fixed].all()
        assert solution["cost"] == pytest.approx(flow.loss_kw, rel=1e-6)
        assert solution["feasible"] == (margins(network, options, flow).min() > -1e-6)
        for unit, rating, cos in zip(
            solution["units"], *ranges(network, options, solution), strict=True
        ):
            p_kw, q_kvar = (unit["dispatch"][0][key] for key in ("p_kw", "q_kvar"))
            assert cos * np.hypot(p_kw, q_kvar) - 1e-6 <= p_kw
            assert np.hypot(p_kw, q_kvar) <= rating + 1e-6


def test_dispatch_under_limits_is_as_good_as_scipys():
    binding = 0
    for seed in range(24):
        network, chosen = tight_case(seed, 7)
        sites = network.buses.id[-chosen["units"] :]
        result = study(network, keep_topology=True, candidates=sites, **chosen)
        best, options = result.best.to_json(), result.problem.options
        least_kw = scipy_loss_kw(network, options, best, 0)
        if least_kw is not None:
            assert best["feasible"] and best["cost"] <= least_kw * (1 + 1e-5)
            flow = reference_flow(network, None, net_loads_kva(network, best)[0])
            binding += margins(network, options, flow).min() < 1e-5
    assert binding >= 2


@given(SEEDS)
@settings(max_examples=12)
def test_search_equals_sizing_every_layout(seed):
    network, chosen = tight_case(seed, 8)
    result = study(network, patience=150, **chosen)
    problem, normal = result.problem, network.branches.closed
    every = PlacementSearch(problem, lambda: False)
    for opened in combinations(np.flatnonzero(network.devices.real), (~normal).sum()):
        closed = ~np.isin(np.arange(len(normal)), opened)
        if trace(network, closed).supplied.all():
            for new in combinations(problem.candidates, chosen["units"]):
                site = problem.sites(np.array(new))
                every.size(Layout(closed, site, np.zeros((1, len(site)), complex)))
    (least,) = every.ranked(1)
    assert result.best.feasible == (least.violation == 0)
    # The search leaves out the few watts that a cable loses while it is open at one end.
    assert result.best.cost == pytest.approx(least.cost, rel=1e-4, abs=0.02)


def feeder(**tables):
    return network_from_text(
        **{
            "buses": "id,kv,p_kw,q_kvar\ns,11,0,0\na,11,400,100\nb,11,600,200",
            "branches": "id,from_bus,to_bus,r_ohm,x_ohm\n1,s,a,2,2\n2,a,b,2,2",
            "sources": "bus\ns",
            **tables,
        }
    )


def test_over_voltage_at_the_light_level_makes_a_unit_absorb():
    network = feeder(
        generators="id,bus,max_kva,p_kw,dispatchable\nsun,b,900,900,no\ngas,b,900,0,yes",
        levels="name,hours,price_per_kwh,factor\nnight,0,1,0.1\nday,10,1,1",
    )
    free, held = (study(network, units=0, v_max=v_max).best for v_max in (1.1, 1.024))
    assert np.nanmax(free.flow(0).v_pu) > 1.025
    assert not held.feasible  # It must supply 4 kW for each 3 kvar that it absorbs.
    (level, violation), *_ = held.violations
    assert (level, violation.kind, violation.element) == ("night", "v_max", "b")
    wide = replace(network, generators=replace(network.generators, min_pf=np.array([0.8, 0.1])))
    held = study(wide, units=0, v_max=1.024).best
    assert held.feasible and [unit.generator for unit in held.units] == ["gas"]
    assert held.units[0].output_kva[0].imag < -20
    assert np.nanmax(held.flow(0).v_pu) == pytest.approx(1.024, abs=1e-6)


def test_reverse_flow_can_be_forbidden():
    network = feeder()
    chosen = {"units": 1, "candidates": ("a",), "max_kva": 5000, "min_pf": 1, "v_min": 0.995}
    allowed, forbidden = (study(network, reverse_flow=on, **chosen).best for on in (True, False))
    assert allowed.feasible and allowed.flow(0).source_kva.real < -100
    assert not forbidden.feasible
    network = feeder(generators="id,bus,max_kva,p_kw,dispatchable\nsun,b,1500,1500,no")
    ((_, violation),) = study(network, units=1, reverse_flow=False).best.violations
    assert violation.kind == "reverse_flow" and "flow back into source s" in str(violation)


def test_a_source_rating_makes_a_unit_run_harder_than_losses_ask():
    free, held = (
        study(feeder(sources=f"bus,max_kva\ns,{kva}"), units=1).best for kva in ("", "100")
    )
    assert abs(free.flow(0).source_kva) > 150
    assert held.feasible and abs(held.flow(0).source_kva) == pytest.approx(100, abs=0.01)


def test_units_rescue_a_flow_with_no_solution():
    network = feeder()
    result = study(network, units=2, max_kva=20_000, load_factor=15)
    assert result.normal is None and result.best.feasible and result.best.cost < 1e-3
