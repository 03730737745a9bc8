"""The best proposal is the best of an enumeration, and its figures are those of screening."""

import pytest

from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.study import solve
from core.restoration.studied import cut, folded
from core.screening.options import ScreeningOptions
from core.screening.study import solve as screen
from core.variants.build import build
from tests.reinforcement import networks


def proposed(network, **options):
    given = {"workers": 1, "conductor": "thick", "tie_distance": networks.REACH_M}
    return solve(network, ReinforcementOptions(**given | networks.PRICES | options))


@pytest.mark.parametrize("per_phase", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_best_proposal_equals_enumeration(seed, per_phase):
    """`benchmarks/reinforcement.py --enumerate` does this for more and larger networks."""
    buses, lines = networks.seeded(seed, per_phase, count=6, most_thin=2)
    v_min = 0.975 if seed % 2 else 0.93
    result = proposed(networks.network_of(buses, lines), v_min=v_min)
    best = networks.enumerated(buses, lines, v_min=v_min)[0][0]
    ratios = [each.gain_kva / each.price for each in result.proposals]
    assert result.is_proven
    assert max(ratios, default=0) == pytest.approx(max(best, 0), rel=1e-6, abs=1e-12)
    assert ratios == sorted(ratios, reverse=True)


def test_a_tie_gets_the_reconductoring_that_different_faults_need():
    """Enumeration gives this too: `l4` is for a fault on `l3`, and `old` for one on `l1`."""
    tie, restrung = proposed(networks.network_of(*networks.seeded(6))).proposals[0].changes
    assert (tie.from_bus, tie.to_bus, set(restrung.branches)) == ("n5", "n4", {"l4", "old"})


def screened(network):
    options = ScreeningOptions(faults="branches", unserved_rate=1.0, workers=1)
    dark = {each["id"]: each["cost"] for each in screen(network, options).to_json()["faults"]}
    lengths = zip(network.branches.id, network.extras["branches"]["length_km"], strict=True)
    return dark, sum(dark[name] * float(km) for name, km in lengths)


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize(("seed", "per_phase"), [(2, False), (8, False), (8, True)])
def test_every_figure_is_that_of_screening_the_changed_network(
    seed, per_phase, is_large, monkeypatch
):
    if is_large:
        monkeypatch.setattr(cut, "REGION_BUSES", 4)
        monkeypatch.setattr(folded, "MOST_WHOLE_BUSES", 4)
    buses, lines = networks.seeded(seed, per_phase)
    network, total_km = networks.network_of(buses, lines), sum(e["length_km"] for e in lines)
    result = proposed(network, works=2, proposals=3)
    today, kva_km = screened(network)
    assert result.dark_kva == pytest.approx(kva_km / total_km)
    first, second = result.programme
    together = [(each, each.changes) for each in result.proposals]
    for each, changes in (*together, (second, first.changes + second.changes)):
        built = build(network, changes, result.options)
        dark, kva_km = screened(built.network)
        assert each.not_planned == 0
        assert each.dark_kva == pytest.approx(kva_km / total_km)
        assert each.price == pytest.approx(sum(w.price for w in built.works[-len(each.changes) :]))
        for effect in each.effects:
            name = f"l{effect.fault[1:]}" if effect.on_bus else effect.fault
            assert effect.after_kva == pytest.approx(dark[name])
            assert each is second or effect.before_kva == pytest.approx(today[name])
    assert second.gain_kva == pytest.approx(first.dark_kva - second.dark_kva)
