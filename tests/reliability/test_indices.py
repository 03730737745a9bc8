import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.formats.study_file import VERSION, read_study
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import rates_of
from reconfig_desktop.cli.main import main
from tests.formats.test_opendss import CIRCUIT
from tests.formats.utility_files import CYME, write_cyme
from tests.reliability.networks import ring, small
from tests.support.networks import network_from_text


def indices(network, **options):
    return core.reliability(network, workers=1, **options).to_json()


def by_bus(found, key):
    return {bus["id"]: bus[key] for bus in found["buses"] if bus["id"] != "s"}


def test_arithmetic_with_an_hour_for_switching():
    """sa (0.2, 4 h): a and c wait 4 h, b is switched. ab (0.1, 6 h): b waits, a and c are switched.

    ac (0.3, 2 h) and c (0.01, 10 h) blow the fuse, and only c waits.
    """
    found = indices(ring(), switching_minutes=60)
    counts = {"a": 0.2 + 0.1, "b": 0.2 + 0.1, "c": 0.2 + 0.1 + 0.3 + 0.01, "d": 0}
    hours = {"a": 0.8 + 0.1, "b": 0.2 + 0.6, "c": 0.8 + 0.1 + 0.6 + 0.1, "d": 0}
    assert by_bus(found, "interruptions_per_year") == pytest.approx(counts)
    assert by_bus(found, "hours_per_year") == pytest.approx(hours)
    saifi, saidi_h = (100 * 0.3 + 60 * 0.3 + 20 * 0.61) / 200, (90 + 48 + 32) / 200
    wanted = [saifi, saidi_h, saidi_h / saifi, 400 * 0.9 + 300 * 0.8 + 100 * 1.6]
    assert [found[k] for k in ("saifi", "saidi_h", "caidi_h", "ens_kwh")] == pytest.approx(wanted)
    assert [(f["id"], f["saidi_h"]) for f in found["feeders"]] == [
        ("sa", pytest.approx(170 / 180)),
        ("sd", 0),
    ]
    assert (found["causes"][0]["id"], found["causes"][0]["saidi_h"]) == ("sa", pytest.approx(0.54))
    assert not found["assumed"]


def test_the_orders_own_minutes():
    """After sa, b waits for sw and the tie: 60 minutes. After ab, a waits for sw and cb: 31."""
    hours = by_bus(indices(ring()), "hours_per_year")
    assert (hours["a"], hours["b"]) == pytest.approx((0.8 + 0.1 * 31 / 60, 0.2 + 0.6))


def test_short_interruptions_are_counted_apart():
    found = indices(ring().with_remote(["sw", "tie"]), short_minutes=3)
    assert by_bus(found, "interruptions_per_year")["a"] == pytest.approx(0.2)
    assert by_bus(found, "hours_per_year")["b"] == pytest.approx(0.6)
    assert found["maifi"] == pytest.approx((0.2 * 60 + 0.1 * 120) / 200)


def test_a_tie_that_is_enough_at_night_is_not_at_the_peak():
    levels = "name,hours,price_per_kwh,factor\npeak,2190,1,1\nnight,6570,1,0.5"
    found = indices(ring(max_a=20, levels=levels), levels=True, switching_minutes=60, savings=True)
    assert by_bus(found, "hours_per_year")["b"] == pytest.approx(0.6 + 0.2 * (4 / 4 + 3 / 4))
    saving = {
        "kind": "tie",
        "id": "tie",
        "saidi_h": 0.75 * 0.2 * 3 * 60 / 200,
        "ens_kwh": 0.45 * 150,
    }
    assert found["savings"] == [pytest.approx(saving)]


@pytest.mark.parametrize(
    ("kind", "table"),
    [
        ("contract", {"demand_response": "bus,p_kw,dic_dec\nd,150,1"}),
        ("generator", {"generators": "id,bus,max_kva\nd,d,200"}),
    ],
)
def test_what_makes_room_on_the_tie_saves_as_much_as_the_tie(kind, table):
    found = indices(ring(max_a=20, **table), switching_minutes=60, savings=True)
    saved = {each["kind"]: each["saidi_h"] for each in found["savings"]}
    assert saved == pytest.approx(dict.fromkeys(("tie", kind), 0.2 * 3 * 60 / 200))


def dark_hours(network, node, repair_h):
    """By bus that the trips darken, from the steps that `restore` prints and a graph."""
    count, branches = len(network.buses), network.branches
    fault = {"fault_branch": [branches.id[node - count]]}
    result = core.restore(network, **fault).to_json()
    opened = {*network.open_devices(network.devices.closed), *result["tripped_devices"]}
    off = set(result["tripped_sources"])

    def dark():
        graph = nx.empty_graph(count)
        for row in range(len(branches)):
            own = network.devices.on(row)
            if all(
                network.devices.id[d] not in opened
                if network.devices.real[d]
                else network.devices.closed[d]
                for d in own
            ):
                graph.add_edge(branches.from_bus[row], branches.to_bus[row])
        on = (bus for bus in network.sources.bus if network.buses.id[bus] not in off)
        return ~np.isin(
            np.arange(count), [b for s in on for b in nx.node_connected_component(graph, s)]
        )

    first, hours, minute = dark(), np.zeros(count), 0.0
    (plan,) = (each for each in result["plans"] if "recommended" in each["roles"])
    for step in plan["steps"]:
        hours, minute = hours + dark() * (step["minute"] - minute) / 60, step["minute"]
        moved, name = (opened, step["device"]) if "device" in step else (off, step["target"])
        if step["action"] in ("open", "de_energise"):
            moved.add(name)
        elif step["action"] in ("close", "energise"):
            moved.discard(name)
    return first, np.where(dark(), repair_h, np.minimum(hours, repair_h)) * first


@settings(max_examples=4)
@given(st.integers(0, 500))
def test_a_monte_carlo_simulation_agrees(seed):
    network, rng, years = small(seed), np.random.default_rng(seed), 200_000
    count, rates = len(network.buses), network.branches.failures_per_year
    interruptions, hours = np.zeros((2, count))
    for row, rate in enumerate(rates):
        failures = int((np.cumsum(rng.exponential(1 / rate, years)) < years).sum())
        tripped, waited = dark_hours(network, count + row, network.branches.repair_hours[row])
        interruptions, hours = interruptions + failures * tripped, hours + failures * waited
    found, share = indices(network), network.buses.customers / network.buses.customers.sum()
    wanted = np.array([share @ interruptions, share @ hours, network.buses.p_kw @ hours]) / years
    assert [found[key] for key in ("saifi", "saidi_h", "ens_kwh")] == pytest.approx(
        wanted, rel=0.02
    )


def test_bad_data_never_give_an_index_of_zero():
    network = ring()
    no_rates = replace(network.branches, failures_per_year=np.zeros(5))
    with pytest.raises(core.InputError, match=r"no failure rates.*--line-failures 0\.065"):
        indices(replace(network, branches=no_rates), faults="branches")
    with pytest.raises(core.InputError, match="no customers"):
        indices(replace(network, buses=replace(network.buses, customers=np.full(5, np.nan))))
    with pytest.raises(core.InputError, match="row 2: failures_per_year must be at least 0"):
        ring(buses="id,kv,p_kw,q_kvar,failures_per_year\ns,11,0,0,\na,11,0,0,-1")
    stopped = indices(network, time_limit=0)
    assert stopped["saifi"] is None and "Stopped early" in stopped["notes"][0]


def test_rates_by_kind_and_length():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar,customers\ns,11,0,0,0\na,11,1,0,1\nb,11,1,0,1\nc,0.4,1,0,1",
        branches="id,from_bus,to_bus,r_ohm,x_ohm,conductor_type,length_km\n"
        "1,s,a,,,cable,3\n2,a,b,1,1,,2\n3,b,c,1,1,,",
        conductor_types="id,r_ohm_per_km,x_ohm_per_km,failures_per_km_year,repair_hours\n"
        "cable,1,1,0.04,30",
        sources="bus\ns",
    )
    assert not indices(network)["assumed"]
    typical = {"line_failures": 0.1, "transformer_failures": 0.01, "transformer_hours": 9}
    rates = rates_of(network, ReliabilityOptions(**typical))
    assert rates.per_year[4:] == pytest.approx([0.12, 0.2, 0.01])
    assert rates.repair_hours[4:].tolist() == [30, 4, 9]
    assert indices(network, **typical)["assumed"]


def test_importers_bring_their_rates(tmp_path):
    (path := tmp_path / "net.dss").write_text(CIRCUIT)
    assert np.isnan(core.load_network(path).branches.failures_per_year).all()
    line = "new line.x bus1=sourcebus bus2=x length=3 FaultRate=0.5 pctperm=40 repair=7"
    path.write_text(f"new circuit.c basekv=11\n{line}\nnew load.l bus1=x kv=11 kw=9")
    branches = core.load_network(path).branches
    row = branches.index["x"]
    assert (branches.failures_per_year[row], branches.repair_hours[row]) == pytest.approx((0.6, 7))
    equipment = CYME["equipment.txt"].replace("R0,X0\n", "R0,X0,FailRate,MajorRepairTime\n")
    files = {"equipment.txt": equipment.replace("0.6,1.2", "0.6,1.2,0.05,5")}
    branches = core.load_network(write_cyme(tmp_path / "cyme", **files)).branches
    assert branches.failures_per_year[branches.index["l1"]] == pytest.approx(0.1)


def test_the_command_and_its_export(tmp_path, capsys):
    core.save_network(ring(), tmp_path / "ring")
    arguments = ["reliability", str(tmp_path / "ring"), "--switching-minutes", "60"]
    assert main([*arguments, "--json", "--compare-load-factor", "2"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["ens_kwh"], found["compared"]["ens_kwh"]) == pytest.approx((760, 1520))
    assert main([*arguments, "--export", str(out := tmp_path / "out.csv"), "--language", "pt"]) == 0
    assert "FEC 0,301; DEC 0,850 h" in capsys.readouterr().out
    assert all(name in out.read_text("utf-8-sig") for name in ("FIC", "DIC (h)"))


def test_an_older_study_keeps_its_own_column_of_that_name(tmp_path):
    core.save_network(ring(), path := tmp_path / "old.reconfig")
    path.write_text(path.read_text().replace(f'"version": {VERSION}', '"version": 5'))
    assert read_study(path).tables["buses"].columns["repair_hours (own)"][3] == 10
