"""Settings, streaming, the command, and putting the units into the network."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from core.errors import FlowError, InputError
from core.formats.load import load_network
from core.monitor import Monitor
from core.powerflow.flow import solve_flow
from reconfig_desktop.cli.main import main
from tests.generation.support import closed_of, grid_model_cost, study


@pytest.fixture(scope="module")
def network():
    return load_network("baran-wu-33")


def test_candidates_and_topology_are_kept(network):
    result = study(network, units=2, candidates="5,18,22,33", keep_topology=True)
    for solution in result.to_json()["solutions"]:
        assert {unit["bus"] for unit in solution["units"]} < {"5", "18", "22", "33"}
        assert solution["open_branches"] == ["33", "34", "35", "36", "37"]
    costs = [found.cost for found in result.solutions]
    assert len(costs) > 1 and costs == sorted(costs)


def test_same_seed_same_result(network):
    first, second = (study(network, seed=7, patience=30).to_json() for _ in range(2))
    assert first["solutions"] == second["solutions"] and first["complete"]


def test_closed_loops_are_opened_unless_the_topology_is_kept(network):
    meshed = network.with_closed(np.ones(37, bool))
    assert study(meshed, patience=60).best.cost == pytest.approx(5_066.24, abs=0.01)
    assert not study(meshed, keep_topology=True).to_json()["solutions"][0]["open_branches"]


def test_dark_buses_stay_dark_and_take_no_unit(network):
    closed = network.branches.closed
    closed[network.branches.index["17"]] = False
    cut = network.with_closed(closed)
    best = study(cut, patience=20).best
    assert cut.buses.ids(~best.flow(0).supplied) == ["18"]
    with pytest.raises(InputError, match="no source supplies bus '18'"):
        study(cut, units=1, candidates="18")


def test_added_units_are_generators_that_can_be_dispatched_again(network):
    result = study(network, patience=60)
    built = result.network_with(result.best)
    assert built.generators.id == ("DG1", "DG2", "DG3")
    assert solve_flow(built).loss_kw == pytest.approx(result.best.topology.level_loss_kw[1])
    again = study(built, units=0, keep_topology=True)
    best = again.best.to_json()
    assert [unit["generator"] for unit in best["units"]] == ["DG1", "DG2", "DG3"]
    assert grid_model_cost(built, best) == pytest.approx(result.best.cost, rel=1e-6)
    more = study(built, units=1, patience=10)
    assert len(more.best.units) == 1
    assert grid_model_cost(built, more.best.to_json()) == pytest.approx(more.best.cost, rel=1e-6)
    assert more.network_with(more.best, switched=False).generators.id[3] == "DG4"


class Canceller(Monitor):
    wants_results = True
    streamed = None

    def report(self, progress):
        self.streamed = progress.result
        self.cancel()


@pytest.mark.parametrize("compare", ["none", "scenarios", "units"])
def test_it_streams_and_stops_with_a_sound_result(network, compare):
    monitor = Canceller()
    result = study(network, monitor, compare=compare, patience=10**9)
    for shown in (monitor.streamed, result):
        best = shown.best.to_json()
        assert not shown.complete and closed_of(network, best).sum() == 32
        assert best["cost"] == pytest.approx(grid_model_cost(network, best), rel=1e-6)


def test_no_time_still_gives_a_result(network):
    result = study(network, time_limit=0, patience=10**9)
    assert not result.complete and len(result.best.units) == 3


@pytest.mark.parametrize(
    ("column", "message"), [("hours", "any hours"), ("price_per_kwh", "price")]
)
def test_levels_must_cost_something(network, column, message):
    with pytest.raises(InputError, match=message):
        study(replace(network, levels=replace(network.levels, **{column: np.zeros(3)})))


def test_a_hopeless_load_is_an_error(network):
    with pytest.raises(FlowError, match="no solution"):
        study(network, load_factor=100, patience=5)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--units 3 --candidates 7,8,8", "more new units (3) than candidate buses (2)"),
        ("--min-pf 1.2", "--min-pf"),
        ("--max-kva 0", "--max-kva"),
        ("--units -1", "--units"),
        ("--candidates 99", "no bus '99'"),
        ("--units 1 --candidates 1", "is a source"),
        ("--units 0 --compare units", "at least one new unit"),
        ("--export plan.doc", ".csv or .xlsx"),
    ],
)
def test_bad_settings_get_one_message(capsys, flags, message):
    assert main(["place-dg", "baran-wu-33", *flags.split()]) == 2
    out, err = capsys.readouterr()
    assert not out and message in err and len(err.splitlines()) == 1


def test_command_prints_exports_and_saves(capsys, tmp_path):
    table, folder = tmp_path / "study.csv", tmp_path / "planned"
    command = ["place-dg", "baran-wu-33", "--units", "2", "--patience", "30"]
    assert main([*command, "--json", "--export", str(table), "--save-network", str(folder)]) == 0
    best = json.loads(capsys.readouterr().out)["solutions"][0]
    assert [step["level"] for step in best["units"][0]["dispatch"]] == ["light", "medium", "heavy"]
    rows = list(csv.reader(table.read_text("utf-8-sig").splitlines()))
    assert float(rows[1][1]) == round(best["cost"], 2) and ["Voltages"] in rows
    saved = load_network(folder)
    assert saved.buses.ids(saved.generators.bus) == [unit["bus"] for unit in best["units"]]
    assert saved.branches.ids(~saved.branches.closed) == best["open_branches"]


def test_command_names_the_limit_that_nothing_meets(capsys):
    flags = ["--units", "1", "--max-kva", "100", "--v-min", "0.99", "--patience", "5"]
    assert main(["place-dg", "baran-wu-33", *flags]) == 0
    text = capsys.readouterr().out
    assert "breaks them least" in text and "level 'heavy'" in text and "below 0.9900 pu" in text
