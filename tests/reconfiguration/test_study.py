import json
from dataclasses import replace

import numpy as np
import pytest

from core.errors import FlowError, InputError
from core.formats.load import load_network
from core.monitor import Monitor
from core.outage.present import Present
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.saved import from_saved, to_saved
from core.reconfiguration.study import solve
from core.reconfiguration.switching import plan_transfer
from reconfig_desktop.cli.main import main
from tests.support.networks import network_from_text
from tests.support.reference import reference_flow

both_methods = pytest.mark.parametrize("method", ["bvns", "evolutionary"])


def run(network, monitor=None, **chosen):
    network = load_network(network) if isinstance(network, str) else network
    return solve(network, ReconfigurationOptions.for_network(network, **chosen), monitor)


def ring(p_kw=1000, state="open", switch="load_break", max_kva=""):
    """Bus b is fed the long way round, and bus d not at all."""
    return network_from_text(
        buses=f"id,kv,p_kw,q_kvar\ns,11,0,0\nt,11,0,0\na,11,100,0\nb,11,{p_kw},0\nd,11,50,0",
        branches=f"""id,from_bus,to_bus,r_ohm,x_ohm,state,switch
            sa,s,a,1,1,closed,{switch}
            ab,a,b,8,8,closed,{switch}
            tb,t,b,1,1,{state},{switch}
            bd,b,d,1,1,open,load_break""",
        sources=f"bus,max_kva\ns,\nt,{max_kva}",
    )


@both_methods
def test_a_start_with_no_flow_does_not_stop_the_search_and_dead_buses_stay_dead(method):
    result = run(ring(p_kw=6000), method=method)
    assert result.normal is None
    assert result.best.open_branches == ("ab", "bd")
    assert result.best.feasible
    assert "stay dark: d" in " ".join(result.notes)
    json.dumps(result.to_json(), allow_nan=False)


@both_methods
def test_a_load_that_no_topology_carries_is_one_clear_error(method):
    with pytest.raises(FlowError, match="No topology was found that can carry the load"):
        run(ring(p_kw=100_000), method=method)


def test_a_source_rating_binds_unless_ratings_are_ignored():
    network = ring(max_kva=900)
    assert run(network, v_min=0.9).best.operations == 0
    assert run(network, v_min=0.9, ratings=False).best.to_close == ("tb",)


def test_the_least_violating_topology_is_marked_and_the_limit_named():
    result = run(ring(), v_min=0.999)
    assert not result.best.feasible
    assert result.best.to_close == ("tb",)
    assert "bus b is at 0.9916 pu, below 0.9990 pu" in result.notes[0]


@both_methods
@pytest.mark.parametrize("chosen", [{"lock": "tb"}, {"max_operations": 1}, {"lock": "sa,ab"}])
def test_with_nothing_to_move_the_network_stays_as_given(method, chosen):
    result = run(ring(), method=method, **chosen)
    assert [solution.operations for solution in result.solutions] == [0]


def test_switches_do_not_move_for_nothing():
    assert run("baran-wu-33", load_factor=0).best.operations == 0


def test_loops_that_cannot_be_opened_stay_closed():
    solid, capped = ring(state="closed", switch="none"), ring(state="closed")
    for result in (run(solid), run(capped, max_operations=0)):
        network = result.problem.network
        flow = reference_flow(network, network.devices.closed, network.load_kva)
        assert not result.best.operations and result.best.loss_kw == pytest.approx(flow.loss_kw)


@both_methods
def test_the_same_seed_gives_the_same_result(method):
    first, second = (
        run("zhang-118", method=method, seed=7, patience=1, stall_generations=2).to_json()
        for _ in range(2)
    )
    assert first | {"seconds": 0} == second | {"seconds": 0}


@both_methods
def test_a_cancelled_or_timed_out_search_is_no_worse_than_the_normal_state(method):
    class Cancels(Monitor):
        def report(self, progress):
            self.cancel()

    endless = {"method": method, "patience": 10**6, "stall_generations": 10**6}
    for result in (
        run("brazil-136", Cancels(), **endless),
        run("brazil-136", time_limit=0, **endless),
    ):
        assert result.best.rank <= result.normal.rank
        assert "stopped early" in result.notes[0]


def test_a_saved_result_comes_back_and_a_tampered_one_is_refused():
    result = run("civanlar-16", method="benders")
    network, saved = result.problem.network, json.loads(json.dumps(to_saved(result)))
    assert from_saved(network, result.options, saved).to_json() == result.to_json()
    for solutions in ([], [["7", "8"]], [["7", "8", "16", "1"]], [["x"]], 3):
        with pytest.raises(InputError, match="do not fit"):
            from_saved(network, result.options, saved | {"solutions": solutions})


@pytest.mark.parametrize("radial", [True, False])
def test_the_order_is_no_worse_than_before_at_the_heaviest_level(radial):
    result = run("baran-wu-33", tradeoff=False, break_before_make=radial)
    network, transfer = (
        result.problem.network,
        plan_transfer(
            Present.normal(result.problem.network), result.problem, result.best, result.options
        ),
    )
    closed, load_kva = network.branches.closed, network.load_kva * 1.6
    floor = np.minimum(0.9, reference_flow(network, closed, load_kva).v_pu)
    parallels = 0
    for step in transfer.order.steps:
        closed[network.branches.index[step.target]] = step.action == "close"
        flow = reference_flow(network, closed, load_kva)
        assert flow.radial or (not radial and step.action == "close")
        parallels += not flow.radial
        assert not (flow.v_pu < floor - 1e-6).any()
    assert transfer.level == "heavy" and bool(parallels) != radial
    assert (closed == result.best.closed).all()


def test_an_order_that_is_safe_only_at_light_load_says_so():
    levels = replace(load_network("baran-wu-33").levels, factor=np.array([1.0, 2.0, 6.0]))
    result = run(replace(ring(), levels=levels))
    transfer = plan_transfer(
        Present.normal(result.problem.network), result.problem, result.best, result.options
    )
    assert transfer.level == "medium"
    assert "at or below level 'medium'" in transfer.notes[0]


def test_the_order_opens_a_closed_loop():
    result = run(ring(state="closed"))
    present = Present.normal(result.problem.network)
    steps = plan_transfer(present, result.problem, result.best, result.options).order.steps
    assert [(step.action, step.target) for step in steps] == [("open", *result.best.to_open)]


def test_the_command_prints_the_contract_and_exports(tmp_path, capsys):
    order, tables = tmp_path / "order.json", tmp_path / "tables.csv"
    files = ["--export", str(order), "--export-tables", str(tables)]
    assert main(["reconfigure", "baran-wu-33", "--level", "light", "--json", *files]) == 0
    printed = json.loads(capsys.readouterr().out)
    best = printed["solutions"][0]
    assert printed["lower_bound"] is None
    assert best["loss_kw"] == pytest.approx(139.551, abs=1e-3)
    assert best["cost"] < 1000 * 0.06 * best["loss_kw"] / 4
    assert json.loads(order.read_text())["open_branches"] == best["open_branches"]
    assert "Saving by operations" in tables.read_text("utf-8-sig")
    assert main(["reconfigure", "civanlar-16", "--topology", "2"]) == 0
    assert "from 511.44 kW to 479.29 kW" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--level peak", "no level 'peak'"),
        ("--lock 99", "no branch '99'"),
        ("--topology 0", "from 1 to 5"),
        ("--export order.doc", "must end in"),
        ("--export-tables tables.pdf", "must end in"),
    ],
)
def test_bad_flags_get_one_message(flags, message, capsys):
    assert main(["reconfigure", "civanlar-16", *flags.split()]) == 2
    assert message in capsys.readouterr().err
