"""A comparison gives the figures of the three studies, from Python and from the command line."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.edits.edit import Edit
from core.errors import InputError
from core.formats.variants import read_variants
from core.monitor import Monitor
from core.network.build import to_tables
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.study import solve as propose
from core.reports import variants as reports
from core.reports.spreadsheet import write_sheets
from core.screening.search import FaultPlanner
from core.variants import saved
from core.variants.build import build
from core.variants.changes import NewTie, Reconductor, RemoteSwitch, TableEdits, Variant
from core.variants.fault_plans import KeptPlans
from core.variants.options import CompareOptions
from core.variants.study import solve
from reconfig_desktop.cli.main import main
from tests.reinforcement import networks
from tests.support.networks import random_network
from tests.variants.networks import TYPES, village

VARIANTS = (
    Variant("tie", (NewTie("b2", "c2", "thick", 1.25, "recloser", False, price=1234.5),)),
    Variant("thick", (Reconductor("thick", ("sb", "b", "ab")),)),
    Variant("remote", (RemoteSwitch("d", "d1"), RemoteSwitch("ab"))),
)
GROWTH = Variant("growth", (TableEdits((Edit.cell("buses", "a2", "p_kw", 900.0),)),))


@pytest.fixture
def planned(monkeypatch):
    """The faults that are planned, as they come."""
    faults, run = [], FaultPlanner.run

    def counting(self, batch):
        faults.extend(named for _, named in batch.cases)
        return run(self, batch)

    monkeypatch.setattr(FaultPlanner, "run", counting)
    return faults


def assert_same_as_the_studies(found, network, faults="buses", **options):
    screened = core.screen(network, faults=faults, workers=1, **options).to_json()["faults"]
    dark = {each["id"]: each["unserved_kva"] for each in screened}
    flow = core.flow(network, **{k: v for k, v in options.items() if k == "at"}).to_json()
    expected = {"total_dark_kva": sum(dark.values()), "worst_dark_kva": max(dark.values())}
    expected |= {key: flow[key] for key in ("loss_kw", "v_min_pu")}
    if found["saidi_h"] is not None:
        year = core.reliability(network, workers=1, **options).to_json()
        expected |= {key: year[key] for key in ("saidi_h", "saifi", "ens_kwh")}
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-9)
    return dark


@pytest.mark.parametrize("faults", ["buses", "branches"])
def test_the_figures_are_those_of_the_studies_on_the_adopted_variant(faults):
    network, variants = village(), (*VARIANTS, GROWTH)
    found = solve(network, variants, CompareOptions(faults=faults, workers=1)).to_json()
    before = assert_same_as_the_studies(found["base"], network, faults)
    for variant, own in zip(variants, found["variants"], strict=True):
        after = assert_same_as_the_studies(own, build(network, variant.changes).network, faults)
        changed = {name: each["after_kva"] for each in own["faults"] for name in each["ids"]}
        assert changed == {k: v for k, v in after.items() if abs(v - before.get(k, 0)) > 0.05}
        assert own["difference"]["saidi_h"] == own["saidi_h"] - found["base"]["saidi_h"]
    tie, thick, remote, _ = (each["difference"] for each in found["variants"])
    assert (
        max(tie["mean_dark_kva"], thick["total_dark_kva"], thick["loss_kw"], remote["saidi_h"]) < 0
    )


@settings(max_examples=5, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.data())
def test_no_fault_keeps_a_plan_that_a_tie_would_change(seed, data):
    network = random_network(seed, buses=12, ties=1, sources=3)
    ends = data.draw(
        st.lists(st.sampled_from(network.buses.id), min_size=2, max_size=2, unique=True)
    )
    changes = (NewTie(*ends, length_km=1),)
    found = solve(network, {"v": changes}, CompareOptions(workers=1)).to_json()["variants"][0]
    assert_same_as_the_studies(found, build(network, changes).network)


def test_the_figures_are_those_of_the_studies_per_phase():
    network = core.load_network("valley-phases")
    variant = Variant("v", (NewTie("h8", "t5"),))
    options = {"depth": "quick", "feeder": "h3-h4"}
    found = solve(network, [variant], CompareOptions(workers=1, **options)).to_json()
    assert found["model"] == "per_phase"
    assert_same_as_the_studies(
        found["variants"][0], build(network, variant.changes).network, **options
    )


def test_only_what_has_changed_is_planned_again(planned):
    network, options = village(), CompareOptions(workers=1)
    first = solve(network, VARIANTS[:1], options)
    planned.clear()
    repriced = replace(options, device_price=1)
    second = solve(
        network, [VARIANTS[0], Variant("d", (RemoteSwitch("d"),))], repriced, earlier=first
    )
    assert sorted(name for each in planned for name in (*each.buses, *each.branches)) == [
        "d",
        "s",
        "sd",
    ]
    assert second.variants[0].figures == first.variants[0].figures
    assert second.variants[1].price == 5001


@pytest.mark.parametrize("weighted_by", ["rates", "lengths", "zones"])
def test_a_proposal_has_the_same_gain_when_it_is_compared(weighted_by):
    """The buses have priorities, and a tie's own faults leave load dark."""
    buses, lines = networks.seeded(2)
    for at, line in enumerate(lines):
        line |= {"failures_per_year": 0.1 + at / 10} if weighted_by == "rates" else {}
        if weighted_by == "zones":
            r_ohm, x_ohm, max_a = networks.TYPES[line.pop("conductor_type")]
            km = line.pop("length_km")
            line |= {"r_ohm": r_ohm * km, "x_ohm": x_ohm * km, "max_a": max_a}
    network = networks.network_of(buses, lines)
    proposed = propose(network, ReinforcementOptions(workers=1, works=2))
    compared = solve(network, proposed.as_variants(), CompareOptions(workers=1))
    assert (proposed.weighted_by, network.buses.priority.max()) == (weighted_by, 3)
    assert any(isinstance(each.changes[0], NewTie) for each in proposed.proposals)
    assert [each.figures.mean_dark_kva for each in (compared.base, *compared.variants)] == (
        pytest.approx([e.dark_kva for e in (proposed, *proposed.proposals, proposed.programme[-1])])
    )


def test_one_search_serves_both_the_dark_load_and_the_indices(monkeypatch):
    searched, search = [], FaultPlanner.searched

    def counting(self, outage, *others):
        searched.append((outage.network, outage.isolation.out_buses.tobytes(), outage.isolated.key))
        return search(self, outage, *others)

    monkeypatch.setattr(FaultPlanner, "searched", counting)
    result = solve(village(), [GROWTH], CompareOptions(workers=1))
    assert result.variants[0].figures.saidi_h > 0
    assert len(set(searched)) == len(searched) > 0


def test_the_plans_of_the_proposals_serve_the_comparison_and_the_next_proposals(planned):
    network, kept = networks.weak_backup(), KeptPlans()
    first = propose(network, ReinforcementOptions(workers=1, proposals=1), kept=kept)
    variants, options = first.as_variants(), CompareOptions(workers=1, faults="branches")
    planned.clear()
    found = solve(network, variants, options, kept=kept)
    assert not planned
    fresh = solve(network, variants, options)
    assert (found.base, found.variants) == (fresh.base, fresh.variants)
    planned.clear()
    poor = propose(network, ReinforcementOptions(workers=1, budget=1), kept=kept)
    assert (planned, poor.dark_kva) == ([], first.dark_kva)
    lighter = replace(options, load_factor=0.5)
    assert (
        solve(network, variants, lighter, kept=kept).base == solve(network, variants, lighter).base
    )


def test_faults_that_a_work_makes_worse_are_noted():
    """Neither feeder can back the other up once their tie is of a thinner conductor."""
    network = village(conductor_types=TYPES + "    wire,2,0.4,5,0.1,\n")
    named = {"worse": Reconductor("wire", ("ab",)), "better": VARIANTS[1].changes}
    result = solve(network, named, CompareOptions(workers=1))
    worse, better = result.variants
    kva = worse.figures.mean_dark_kva - result.base.figures.mean_dark_kva
    assert f"which adds {kva:.1f} kVA to the average" in worse.notes[0]
    assert not better.notes


def test_a_tie_that_is_shorter_than_the_straight_line_is_questioned():
    short, long = (build(village(), [NewTie("b2", "c2", length_km=km)]).works[0] for km in (0.1, 1))
    assert short.sentence.endswith("Check its length: the ends are 1.00 km apart on the map.")
    assert "Check" not in long.sentence


def test_a_variant_that_does_not_fit_says_so_beside_the_others():
    network = village()
    named = {"gone": NewTie("b2", "z"), "whole": build(network, VARIANTS[1].changes).network}
    result = solve(network, named | {"thick": VARIANTS[1].changes}, CompareOptions(workers=1))
    gone, whole, thick = result.variants
    assert (gone.misfit, gone.price, gone.figures.loss_kw) == ("test has no bus 'z'.", None, None)
    assert (whole.figures, whole.price) == (thick.figures, None)
    assert "'gone' does not fit this network" in reports.notes(result)[0]


def test_typical_rates_are_offered_and_then_labelled():
    network = village(conductor_types=TYPES.replace("0.1", ""))
    result = solve(network, VARIANTS[:1], CompareOptions(workers=1))
    assert "--line-failures 0.065" in result.no_indices
    result = solve(network, VARIANTS[:1], CompareOptions(workers=1, line_failures=0.065))
    assert reports.figure_headings(result)["saidi_h"].label == "SAIDI (h), assumed"


def test_a_cancelled_comparison_has_no_partial_sums():
    (monitor := Monitor()).cancel()
    result = solve(village(), VARIANTS[:1], CompareOptions(workers=1), monitor)
    assert result.variants[0].figures.total_dark_kva is None
    assert "stopped" in result.variants[0].notes[0]


def test_a_saved_comparison_is_read_back_only_for_its_own_network():
    network, options = village(), CompareOptions(workers=1)
    result = solve(network, [VARIANTS[0], GROWTH], options)
    record = json.loads(json.dumps(saved.to_record(result)))
    assert saved.from_record(network, options, record).to_json() == result.to_json()
    with pytest.raises(InputError, match="Compare again"):
        saved.from_record(build(network, GROWTH.changes).network, options, record)
    state = {"variants": list(map(saved.variant_record, (*VARIANTS, GROWTH)))}
    assert saved.variants_in(json.loads(json.dumps(state))) == (*VARIANTS, GROWTH)
    moved = saved.variants_in(
        saved.with_new_ids(state, {"buses": {"c2": "n"}, "branches": {"b": "m"}})
    )
    assert (moved[0].changes[0].to_bus, moved[1].changes[0].branches) == ("n", ("sb", "m", "ab"))


@pytest.mark.parametrize("name", ["v.csv", "v.xlsx"])
def test_a_table_of_variants_is_read_as_it_was_written(tmp_path, name):
    write_sheets(tmp_path / name, [reports.variants_sheet(VARIANTS)])
    assert read_variants(tmp_path / name, village()) == VARIANTS


def test_a_table_is_read_as_a_brazilian_planner_types_it(tmp_path):
    (path := tmp_path / "v.csv").write_text(
        "Plano de obras\n"
        "Alternativa;Obra;De;Para;Condutor;Comprimento (m);Telecomando;Custo (R$)\n"
        "Ação 1;Interligação;B2;c2;thick;1.250,5;não;R$ 120.000,00\n"
        ";Recondutoramento;s;b2;thick;;;\n",
        encoding="cp1252",
    )
    tie = NewTie("b2", "c2", "thick", 1.2505, remote=False, price=120_000)
    assert read_variants(path, village()) == (
        Variant("Ação 1", (tie, Reconductor("thick", (), "s", "b2"))),
    )


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("v,bridge,b2,c2,,,", "change must be one of tie, conductor, remote"),
        ("v,tie,b2,zz,,,", "has no bus 'zz'"),
        ("v,tie,b2,,,,", "to_bus is empty"),
        ("v,tie,b2,c2,gold,,", "no conductor 'gold'"),
        ("v,tie,b2,c2,,0,", "length_km must be above 0"),
        ("v,tie,b2,c2,,,cheap", "price must be a number"),
        ("v,tie,b2,c2,,,-5", "price must be a number of at least 0"),
        ("v,conductor,s,b2,thick,3,", "has no length_km"),
        (",tie,b2,c2,,,", "variant is empty"),
    ],
)
def test_a_wrong_row_is_named_with_its_cause(tmp_path, row, cause):
    (path := tmp_path / "v.csv").write_text(
        f"variant,change,from_bus,to_bus,conductor,length_km,price\n{row}"
    )
    with pytest.raises(InputError, match=f"v.csv, row 2: .*{cause}"):
        read_variants(path, village())


def test_the_command_compares_a_table_and_says_why_there_is_no_saidi(tmp_path, capsys):
    (table := tmp_path / "v.csv").write_text(
        "variant,change,from_bus,to_bus,length_km\nA,tie,5,9,2"
    )
    command = ["compare", "civanlar-16", "--workers", "1"]
    assert main(command) == 2
    assert "--variants" in capsys.readouterr().err
    command += ["--variants", str(table)]
    assert main([*command, "--export", str(tmp_path / "out.xlsx")]) == 0
    text = capsys.readouterr().out
    assert "(assumed)" in text
    assert "has no customers" in text
    assert main([*command[:-1], str(tmp_path / "out.xlsx"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["variants"][0]
    assert (found["name"], found["saidi_h"], found["changes"][0]["length_km"]) == ("A", None, 2)


def test_a_variant_leaves_the_network_as_it_was():
    network = village()
    before = to_tables(network)
    build(
        network, [change for each in (*VARIANTS, GROWTH) for change in each.changes], tables=before
    )
    assert before == to_tables(village())
