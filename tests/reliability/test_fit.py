"""The fit to a record, against simulated histories whose true rates are known."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.edits.edit import Edit
from core.network.build import build_network, to_tables
from core.reliability_indices import saved
from core.reliability_indices.options import IndicesOptions, ReliabilityOptions
from core.reliability_indices.rates import rates_of, with_fit
from core.reliability_indices.study import solve
from core.reliability_indices.waits import WaitPlanner
from core.reports import reliability as reports
from tests.edits.support import edited, line
from tests.reliability.histories import Simulator, fitter, kind_of, town, town_simulator
from tests.reliability.networks import ring, small
from tests.reliability.test_record import BUSES, studied

LINE = 0.15, 2.5


@pytest.fixture(scope="module")
def simulated():
    network = town(1)
    return town_simulator(network, LINE, supply=(0.5, 1), low_voltage=(0.2, 2)), fitter(network)


def test_the_error_falls_with_the_years_and_the_intervals_hold(simulated):
    """The fit starts from 0.065 and 4 h, which miss by factors of 2.3 and 1.6."""
    simulator, fit = simulated
    errors, covered = {}, []
    for years in (1, 5, 50):
        lines = [kind_of(fit(simulator.history(years, seed)), "line") for seed in range(8)]
        found = np.array([(each.rate[:3], each.repair_hours[:3]) for each in lines])
        errors[years] = np.log(found[:, :, 0] / LINE)
        covered.append((found[:, :, 1] <= LINE) & (found[:, :, 2] >= LINE))
    spread = {years: np.sqrt((each**2).mean()) for years, each in errors.items()}
    assert spread[50] < spread[5] < spread[1] and spread[50] < spread[1] / 3
    assert abs(errors[50].mean(axis=0)).max() < 0.1
    assert np.mean(covered) >= 0.85


def test_a_bad_year_of_the_supply_above_is_not_blamed_on_the_lines(simulated):
    simulator, fit = simulated
    network = simulator.history(5, 0)
    buses = replace(network.buses, fic=network.buses.fic + 4, dic_h=network.buses.dic_h + 4)
    before, after = fit(network), fit(replace(network, buses=buses))
    assert kind_of(after, "line").rate.value == pytest.approx(
        kind_of(before, "line").rate.value, rel=0.2
    )
    assert sum(kind_of(after, kind).rate.value for kind in ("other", "low_voltage")) > 4


def test_more_customers_under_the_same_devices_are_no_more_evidence(simulated):
    simulator, fit = simulated
    network = simulator.history(1, 0)
    crowded = replace(
        network, buses=replace(network.buses, customers=100 * network.buses.customers)
    )
    assert kind_of(fit(crowded), "line").rate == pytest.approx(kind_of(fit(network), "line").rate)


def test_it_says_what_the_record_cannot_tell(simulated):
    """A transformer's failures and the faults at low voltage below it reach the same customers."""
    simulator, fit = simulated
    found = fit(simulator.history(50, 0))
    assert kind_of(found, "transformer").rate.rests_on_start
    assert not kind_of(found, "line").rate.rests_on_start


def test_a_year_with_no_interruption_gives_no_rate_of_zero(simulated):
    simulator, fit = simulated
    network, nothing = simulator.network, np.zeros(len(simulator.network.buses))
    found = fit(replace(network, buses=replace(network.buses, fic=nothing, dic_h=nothing)))
    rate = kind_of(found, "line").rate
    assert rate.start / 30 < rate.value < rate.start / 2 and rate.high > 4 * rate.low


def test_a_worse_feeder_gets_a_higher_rate(simulated):
    simulator, fit = simulated
    network = simulator.network
    km = np.array([float(cell or 0) for cell in network.extras["branches"]["length_km"]])
    is_worse = np.array(["b0." in name for name in network.branches.id])
    per_year = np.r_[np.zeros(len(network.buses)), km * np.where(is_worse, 0.3, 0.1)]
    found = fit(Simulator(network, per_year, np.full(len(per_year), 3.0)).history(50, 0))
    rates = [kind_of(found, "line", f"F{at}").rate.value for at in range(4)]
    assert rates[0] > 1.8 * max(rates[1:])


def test_a_long_record_by_feeder_tells_the_feeders_apart(simulated):
    """One feeder's lines fail twelve times as often as the others', and its totals show it."""
    network = simulated[0].network
    km = np.array([float(cell or 0) for cell in network.extras["branches"]["length_km"]])
    is_worse = np.array(["b0." in name for name in network.branches.id])
    per_year = np.r_[np.zeros(len(network.buses)), km * np.where(is_worse, 1.2, 0.1)]
    names = [name.lstrip("cb")[0] if name[0] == "c" else "" for name in network.buses.id]
    history = Simulator(network, per_year, np.full(len(per_year), 3.0)).history(30, 0, names)
    result = solve(history, IndicesOptions(fit=True, workers=1, switching_minutes=60))
    for name in set(names) - {""}:
        own = np.array(names) == name
        found = np.average(result.years[0].by_bus[own, :2], 0, network.buses.customers[own])
        recorded = history.buses.fic[own][0], history.buses.dic_h[own][0]
        assert found == pytest.approx(recorded, rel=0.3 if name != "0" else 0.05)


def test_an_adopted_fit_reaches_what_is_built_or_lengthened_later(simulated):
    simulator, fit = simulated
    found = fit(network := simulator.history(5, 0))
    adopted = with_fit(network, found.by_node, found.other)
    assert len(rates_of(adopted, ReliabilityOptions()).fitted) == 1
    km = float(network.extras["branches"]["length_km"][0])
    tables = edited(
        to_tables(adopted),
        Edit.cell("branches", "mb0.0", "length_km", 3 * km),
        Edit.add("buses", {"id": "end", "kv": 11.0, "p_kw": 0.0, "q_kvar": 0.0}),
        Edit.add("buses", {"id": "lv", "kv": 0.4, "p_kw": 1.0, "q_kvar": 0.0, "customers": 9.0}),
        Edit.add("branches", line("new", "b1.0", "end", length_km=20.0)),
        Edit.add("branches", line("tnew", "end", "lv")),
    )
    rates, count = rates_of(build_network("", tables), ReliabilityOptions()), len(network.buses)
    lines, transformers = (kind_of(found, kind, "F1") for kind in ("line", "transformer"))
    wanted = 3 * found.by_node[count, 0], 20 * lines.rate.value, transformers.rate.value
    assert rates.per_year[[count + 2, -2, -1]] == pytest.approx(wanted, rel=1e-3)
    assert rates.repair_hours[-2] == pytest.approx(lines.repair_hours.value, rel=1e-3)
    assert rates.other[-1] == pytest.approx(found.other[network.buses.index["cb1.0.0"]])
    assert rates.fitted[-1].endswith("their like: 4.")


@settings(max_examples=3)
@given(st.integers(0, 500), st.booleans())
def test_an_adopted_fit_is_reproduced_and_still_labelled(seed, by_feeder):
    network, rng = small(seed), np.random.default_rng(seed)
    count = len(network.buses)
    fic = rng.poisson(1.5, count).astype(float)
    record = {"fic": fic, "dic_h": fic * rng.uniform(0.5, 3, count)}
    record["record_group"] = ("all" * by_feeder,) * count
    network = replace(network, buses=replace(network.buses, **record))
    fitted = solve(network, IndicesOptions(fit=True, workers=1))
    adopted = fitted.fitted_network()
    assert (adopted.branches.failures_per_year == network.branches.failures_per_year).all()
    plain = solve(adopted, ReliabilityOptions(workers=1))
    assert plain.years[0].by_bus == pytest.approx(fitted.years[0].by_bus)
    assert plain.fitted and plain.record().computed is None and plain.notes == fitted.notes
    customers = network.buses.customers
    assert customers @ plain.years[0].by_bus[:, 1] / customers.sum() == pytest.approx(
        plain.years[0].indices.saidi_h
    )
    again = solve(adopted, IndicesOptions(fit=True, workers=1))
    assert again.fit.by_node == pytest.approx(fitted.fit.by_node)


@pytest.fixture(scope="module")
def fitted():
    return studied(ring(buses=BUSES), fit=True)


def test_the_fit_gives_the_recorded_totals_and_is_labelled_everywhere(fitted):
    record = fitted.record()
    assert record.fitted == pytest.approx(record.recorded, rel=1e-4)
    assert record.computed == pytest.approx((48 / 180, 138 / 180))
    assert "does not validate" in fitted.notes[0] and "entered ones: 4" in fitted.notes[1]
    assert "SAIDI, fitted" in reports.summary(fitted, fitted.years[0])
    labels = {heading.label for sheet in reports.sheets(fitted) for heading in sheet.headings}
    assert "SAIDI (h), fitted" in labels and not labels & {"SAIDI (h)", "SAIFI", "Hours off"}


def test_a_fit_plans_no_fault_again(monkeypatch):
    planned, assess = [], WaitPlanner.assess
    monkeypatch.setattr(WaitPlanner, "assess", lambda *given: planned.append(1) or assess(*given))
    studied(ring(buses=BUSES))
    plain = len(planned)
    studied(ring(buses=BUSES), fit=True)
    assert len(planned) == 2 * plain > 0


@pytest.mark.parametrize("name", ["tables", "a.xlsx", "a.reconfig", "a.json"])
def test_the_record_and_the_fit_survive_a_save(fitted, tmp_path, name):
    core.save_network(fitted.fitted_network(), tmp_path / name)
    again = studied(core.load_network(tmp_path / name))
    assert again.fitted and again.years[0].indices == pytest.approx(fitted.years[0].indices)
    assert again.record().recorded == pytest.approx(fitted.record().recorded)


def test_automation_starts_from_the_fitted_indices(fitted):
    network = fitted.fitted_network()
    found = core.automate(network, units=1, workers=1).to_json()
    best = found["solutions"][0]
    for devices, wanted in (([], found["base"]), (best["devices"], best)):
        again = solve(network.with_remote(devices), ReliabilityOptions(workers=1))
        indices = again.years[0].indices.to_json()
        assert indices == pytest.approx({key: wanted[key] for key in indices})
    assert found["fitted"] and all(
        p["saidi_h"] > fitted.years[0].other.saidi_h for p in found["places"]
    )


def test_a_value_that_is_entered_after_the_fit_is_used(fitted):
    network = fitted.fitted_network()
    entered = network.branches.failures_per_year.copy()
    entered[0] = 0.7
    changed = replace(network, branches=replace(network.branches, failures_per_year=entered))
    rates, count = rates_of(changed, ReliabilityOptions()), len(network.buses)
    assert rates.per_year[count : count + 2].tolist() == [0.7, fitted.fit.by_node[count + 1, 0]]
    assert rates.repair_hours[count] == fitted.fit.by_node[count, 1]
    assert "entered after the fit: 1" in rates.fitted[-1]


def test_a_saved_fit_comes_back_unless_the_record_has_changed(fitted):
    network, record = fitted.network, json.loads(json.dumps(saved.to_record(fitted)))
    assert saved.from_record(network, fitted.options, record).to_json() == fitted.to_json()
    other = replace(network, buses=replace(network.buses, fic=network.buses.fic + 1))
    for each, given_record in ((other, record), (network, record | {"years": []})):
        with pytest.raises(core.InputError, match="does not fit"):
            saved.from_record(each, fitted.options, given_record)
