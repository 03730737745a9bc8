"""The study on the samples: proven optima, streaming and cancelling."""

import pytest

from core.formats.load import load_network
from core.monitor import Monitor
from core.network.faults import Faults
from core.network.state import State
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.planner.plans import plan_from_state
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve

PAPER_CASE = RestorationProblem(Present.normal(load_network("sections-53")), Faults(("3", "43")))
OPTIMUM, OPTIMUM_WITHOUT_SHEDDING = 3459.69, 4284.89


def cheapest(**options):
    return round(solve(PAPER_CASE, RestorationOptions(**options)).plans[0].cost.total, 2)


@pytest.mark.parametrize(
    ("demand_response", "optimum"), [(True, OPTIMUM), (False, OPTIMUM_WITHOUT_SHEDDING)]
)
def test_the_proven_optimum_is_found_on_ten_seeds(demand_response, optimum):
    costs = [cheapest(seed=seed, demand_response=demand_response) for seed in range(10)]
    assert costs.count(optimum) == 10


def test_the_list_holds_the_trade_offs_and_says_why_load_stays_dark():
    plans = solve(PAPER_CASE, RestorationOptions()).plans
    by_role = {role: plan for plan in plans for role in plan.roles}
    assert (plans[0].unserved_buses, plans[0].shed_buses) == (("4", "5"), ("26",))
    assert round(by_role["no_shedding"].cost.total, 2) == OPTIMUM_WITHOUT_SHEDDING
    assert by_role["most_restored"].unserved_buses == ()
    assert by_role["fewer_operations"].operations < plans[0].operations
    assert [plan.cost.total for plan in plans] == sorted(plan.cost.total for plan in plans)
    assert [section.violation.kind for section in plans[0].dark_sections] == ["max_a"]


def test_the_papers_first_plan_costs_what_it_prints():
    network, options = PAPER_CASE.network, RestorationOptions()
    closes = ["17-18", "103-22", "10-31", "8-25", "12-13", "28-50"]
    opens = ["101-3", "3-4", "4-7", "6-28", "8-27", "9-17", "9-22", "13-43", "30-43", "37-43"]
    state = State.normal(network).changed("closed", network.branch_rows(closes, ""), True)
    state = state.changed("closed", network.branch_rows(opens, ""), False)
    plan = plan_from_state(PAPER_CASE.outage(options), state, options)
    assert round(plan.cost.total, 2) == 7186.24


def test_the_published_method_does_better_than_its_paper_on_the_stand_in():
    assert OPTIMUM <= cheapest(method="bvns", effort=0.3) < 7186.24


def test_a_seed_gives_the_same_result():
    first, second = (solve(PAPER_CASE, RestorationOptions(seed=5)).to_json() for _ in range(2))
    assert first["plans"] == second["plans"]


def test_plans_stream_in_and_cancelling_keeps_the_best_so_far():
    class Impatient(Monitor):
        wants_results = True

        def report(self, progress):
            self.shown = progress.result
            self.cancel()

    monitor = Impatient()
    result = solve(PAPER_CASE, RestorationOptions(effort=1000), monitor)
    assert monitor.shown.plans[0].order.steps
    assert result.plans[0].cost.total <= monitor.shown.plans[0].cost.total
    assert "stopped early" in result.notes[0]


@pytest.mark.parametrize(("name", "stride"), [("brazil-136", 1), ("sweden-533", 4)])
def test_bus_faults_yield_verified_plans(name, stride):
    network = load_network(name)
    options = RestorationOptions.for_network(network, effort=0.02)
    for bus in network.buses.id[::stride]:
        result = solve(RestorationProblem(Present.normal(network), Faults((bus,))), options)
        for plan in result.plans:
            assert plan.flow.supplied[result.outage.isolation.healthy].all()
            assert not plan.flow.supplied[network.buses.index[bus]]
