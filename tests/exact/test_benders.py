from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.exact.solver import Solver
from core.formats.load import load_network
from core.monitor import Clock
from core.network.tables import ONE_LEVEL
from core.reconfiguration import benders
from core.reconfiguration.benders_master import Master, level_groups, region_of
from tests.exact.cases import Recorder, from_normal, least_loss_cost, planning_case


def sample(name, **chosen):
    return from_normal(replace(load_network(name), levels=ONE_LEVEL), **chosen)


def check_against_enumeration(start):
    monitor = Recorder()
    result = benders.prove(start, Clock(monitor))
    optimum = least_loss_cost(start.problem)
    assert all(bound <= optimum for bound in monitor.bounds if bound is not None)
    if optimum == np.inf:
        assert result.lower_bound is None
        assert result.notes == ("Proven: no radial topology meets the limits.",)
    else:
        assert optimum * (1 - 1e-4) <= result.lower_bound <= optimum
        assert result.best.feasible
        assert result.gap <= 1e-4


@settings(max_examples=35)
@given(st.integers(0, 10**6))
def test_the_bound_meets_the_enumerated_optimum_from_below(seed):
    check_against_enumeration(planning_case(seed))


def test_the_master_prices_a_tree_as_the_flow_does_with_cables_that_charge_from_one_end():
    """Open at one end, they lower the loss. A master without them would bound it from above."""
    start = planning_case(287)
    problem, region = start.problem, region_of(start.problem)
    assert region.open_ended
    with Solver(Clock(None)) as solver:
        master = Master(solver, problem, region, level_groups(problem, 1), 1.0)
        for edge in region.along:
            solver.require("as it is", master.radial.live(edge) == int(problem.normal[edge]))
        master.cut(problem.normal)
        solver.model.setObjective(master.objective)
        solver.model.optimize()
        assert solver.model.getObjVal() == pytest.approx(start.best.cost, rel=1e-4)


@pytest.mark.parametrize("most_size", [30, 8000])
def test_grouping_levels_keeps_the_bound_true(monkeypatch, most_size):
    monkeypatch.setattr(benders, "FIRST_SIZE", 1)
    monkeypatch.setattr(benders, "MOST_SIZE", most_size)
    starts = [start for start in map(planning_case, range(14)) if len(start.problem.weights) > 1]
    assert len(starts) >= 3
    for start in starts:
        check_against_enumeration(start)


@pytest.mark.parametrize(
    ("name", "loss_kw"),
    [("civanlar-16", 466.127), ("baran-wu-33", 139.551), ("taiwan-84", 469.878)],
)
def test_it_finds_and_proves_the_published_optimum_unaided(name, loss_kw, capfd):
    result = benders.prove(sample(name), Clock(None))
    assert result.best.loss_kw == pytest.approx(loss_kw, abs=1e-3)
    assert 0 < result.gap <= 1e-4
    assert result.history[-1][1] == result.best.cost
    assert result.bounds[-1][1] == result.lower_bound
    assert capfd.readouterr() == ("", "")


def test_cancelling_reports_the_gap_and_claims_no_proof():
    result = benders.prove(sample("brazil-136"), Clock(Recorder(reports=3)))
    assert result.lower_bound < 280.193
    assert result.notes[0].startswith("The proof stopped early")


def test_no_time_gives_only_the_trivial_bound():
    result = benders.prove(sample("civanlar-16"), Clock(None, 0))
    assert (result.lower_bound, result.gap) == (0, 1)


def test_a_network_beyond_the_solver_gets_a_note_and_no_bound(monkeypatch):
    monkeypatch.setattr(benders, "MOST_SIZE", 5)
    result = benders.prove(sample("civanlar-16"), Clock(None))
    assert result.lower_bound is None
    assert "too large" in result.notes[0]


def test_a_source_outside_the_voltage_limits_rules_out_every_topology():
    result = benders.prove(sample("taiwan-84", v_min=0.8, v_max=0.99), Clock(None))
    assert result.notes == ("Proven: no radial topology meets the limits.",)


def test_an_error_in_a_callback_reaches_the_caller():
    class Broken(Recorder):
        def report(self, progress):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        benders.prove(sample("baran-wu-33"), Clock(Broken()))
