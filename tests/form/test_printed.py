import csv
import re
from dataclasses import replace
from datetime import datetime, timedelta

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from pypdf import PdfReader

from core.formats.load import import_network
from core.network.faults import Faults
from core.outage.present import Present
from core.reports.order import steps_text
from core.reports.order_sketch import sketch
from core.reports.plan_document import plan_document
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from core.switching.form.saved import form_from_json
from core.switching.order.steps import Order
from core.switching.writing.warnings import a_few
from core.switching.writing.wording import lines, location
from core.text import tr
from reconfig_desktop.printing.export import export_order
from tests.form.forms import OWN, document_for, printed
from tests.support.networks import random_network
from tests.switching.cases import two_feeders


def test_the_usual_cover(qapp, tmp_path):
    network = two_feeders(buses={"S": {"subestação": "Norte"}, "a1": {"feeder": "NRT-01"}})
    at = datetime(2030, 5, 6, 2, 10).astimezone()
    document = document_for(network, incident=12, fault_time=at, supersedes="OM-7")
    head = dict(document.situation())
    assert [head[k] for k in ("Substation", "Feeder", "Voltage")] == ["Norte", "NRT-01", "11 kV"]
    # 400 kW at 11 kV is 21 A. One such bus stays on the feeder, and its neighbour has five.
    assert head["Expect at the feeder's head"] == "feeder NRT-01: 21 A; feeder b1: 106 A"
    cover = printed(document, tmp_path)[0]
    for wanted in (
        "Incident 12", "Time of the fault 2030-05-06 02:10", "Supersedes order OM-7",
        "Back on supply 300 customers", "Off until the repair 100 customers", "Auto-reclose",
    ):  # fmt: skip
        assert wanted in cover


def test_a_utilitys_form_is_used_on_paper_and_in_tables_but_not_in_json(qapp, tmp_path):
    usual = document_for(reference="7")
    document = replace(usual, form=form_from_json(OWN))
    text = " ".join(printed(document, tmp_path))
    for wanted in (
        "Luz <b>do Vale</b>", "Ordem de Manobra", "Circuito a1", "Viatura", "=Use EPI {number}",
        "Item Hora Manobra Visto", "ABRIR a chave a2", "FECHAR a chave t3", "Supervisor", "COD",
        "HOLD: Testar, aterrar e liberar", "Points of isolation", "Permit no. Holder Earths at",
    ):  # fmt: skip
        assert wanted in text
    assert "Prepared by" not in text and "Voltage" not in text
    page = PdfReader(tmp_path / "order.pdf").pages[0]
    assert (page.mediabox.width, page.mediabox.height) == (792, 612)
    assert "/XObject" in page["/Resources"] and len(page["/Resources"]["/XObject"]) == 1
    for suffix in ("csv", "xlsx"):
        export_order(tmp_path / f"order.{suffix}", document)
    table = list(csv.reader((tmp_path / "order.csv").read_text("utf-8-sig").splitlines(True)))
    book = load_workbook(tmp_path / "order.xlsx")
    for rows in (table, list(book["Steps"].values)):
        assert list(rows[0][:4]) == ["Item", "Hora", "Manobra", "Visto"]
        assert rows[1][2].startswith("ABRIR a chave a2")
    assert {cell.data_type for cell in book["Order"]["B"] if cell.value} == {"s"}
    assert document.as_json() == usual.as_json()


def test_the_barest_form_hides_nothing_that_bears_on_safety(qapp, tmp_path):
    bare = {"header": [], "signatures": [], "columns": ["step", "instruction"]}
    document = document_for(form=form_from_json(OWN | bare), purpose="No permit", supersedes="OM-1")
    first, *others = document.order.steps
    first = replace(
        first, caution="Overload.", assumed="A guess.", test=True, blocks_reclose=("b1",)
    )
    order = replace(document.order, steps=(first, *others))
    outage = replace(document.outage, present=Present.normal(document.network, as_built=True))
    notes = ["The search was stopped early.", "Switch x has failed. Do not operate it."]
    document = replace(document, order=order, outage=outage, notes=notes)
    pages = printed(document, tmp_path)
    assert all("NOT FOR SWITCHING" in page for page in pages)
    for text in (" ".join(pages), " ".join(document.as_csv().decode().split())):
        for wanted in (
            "TEST: ABRIR a chave a2", "CAUTION: Overload.", "ASSUMED: A guess.", "HOLD: ", "OM-1",
            "block auto-reclose on b1", "No permit", "NOT FOR SWITCHING", *document.warnings,
        ):  # fmt: skip
            assert wanted in text
        assert text.index(notes[1]) < text.index(order.warnings[0]) < text.index(notes[0])


def test_an_address_comes_from_a_column_or_else_from_coordinates(tmp_path):
    (tmp_path / "sources.csv").write_text("bus\nS")
    (tmp_path / "buses.csv").write_text(
        "id,kv,p_kw,q_kvar,latitude,longitude,Location\nS,11,0,0,-19.9,-43.9,\n"
        "a1,11,9,0,-19.91234,-43.95678,\na2,11,9,0,,,Pole 7\na3,11,9,0,,,\nb,11,9,0,,,"
    )
    (tmp_path / "branches.csv").write_text(
        'id,from_bus,to_bus,r_ohm,x_ohm,state,Endereço\na1,S,a1,1,1,,"Rua A, 12"\n'
        "a2,a1,a2,1,1,,\na3,a2,a3,1,1,,\nb,S,b,1,1,,\nt3,a3,b,1,1,open,",
        "utf-8",
    )
    imported = import_network(tmp_path)
    assert not imported.report.unread
    order = document_for(imported.network).order
    found = {e.step.device: location(imported.network, e) for e in lines(order) if e.step.device}
    assert found["a1"] == "Rua A, 12 · Between buses S and a1"
    assert found["a2"].startswith("Lat. -19.91234, long. -43.95678 · ")
    assert found["a3"].startswith("Pole 7 · ")
    assert found["t3"] == "Between buses a3 and b"


def test_planned_work_shows_its_clock_times():
    start = datetime(2030, 5, 6, 8)
    document = document_for(planned=True, start=start)
    order = document.order
    permit = start + timedelta(minutes=round(order.steps[-1].minute))
    end = permit + timedelta(hours=4, minutes=round(order.return_steps[-1].minute))
    assert dict(document.situation())["Planned for"] == f"2030-05-06 08:00 to {end:%Y-%m-%d %H:%M}"
    due = list(document.cells.due.values())
    assert (due[len(order.steps) - 1], due[-1]) == (f"{permit:%H:%M}", f"{end:%H:%M}")
    assert dict(document.cover())["Off during the work"] == "100 customers"


def test_a_warning_that_cuts_its_list_short_has_all_of_it_in_an_annex():
    names = [f"pv{at}" for at in range(40)]
    text = "Generators inside the isolated zone can back-feed it: {ids}."
    document = replace(document_for(), notes=[warning := tr(text, ids=a_few(names))])
    assert "pv39" not in warning
    assert document.annexes(on_paper=True)[-1].rows == [(warning, ", ".join(names))]


def test_a_long_list_goes_to_an_annex():
    document = document_for()
    buses, branches = document.network.buses.id, document.network.branches.id
    document = replace(document, faults=Faults(buses, branches))
    assert "18 in all: see the annex" in dict(document.situation())["Faults"]
    listed = re.findall(r"(?:bus|branch) (\w+)", document.annexes()[-1].rows[0][1])
    assert listed == [*branches, *buses]


def test_an_order_with_no_steps_says_so(qapp, tmp_path):
    document = replace(document_for(), order=Order(()))
    assert "This order has no steps" in printed(document, tmp_path)[0]
    assert "This order has no steps" in steps_text(document.network, document.order, "Order")


def _live(network, closed):
    graph, branches = nx.empty_graph(len(network.buses)), network.branches
    whole = np.ones(len(branches), bool)
    whole[network.devices.branch[~closed]] = False
    graph.add_edges_from(zip(branches.from_bus[whole], branches.to_bus[whole], strict=True))
    return {b for s in network.sources.bus for b in nx.node_connected_component(graph, s)}


def _count(text):
    return int(re.search(r"[\d,]+(?= customer)", text)[0].replace(",", ""))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.booleans(), st.booleans(), st.booleans())
def test_the_cover_and_the_diagram_agree_with_the_steps(seed, planned, switchgear, on_branch):
    rng = np.random.default_rng(seed)
    network = random_network(rng, 14, 4, switchgear=switchgear)
    counts = rng.integers(1, 300, len(network.buses)).astype(float)
    counts[network.sources.bus] = 0
    network = replace(network, buses=replace(network.buses, customers=counts))
    faults = Faults((network.buses.id[rng.choice(np.flatnonzero(counts))],))
    if on_branch:
        faults = Faults(
            (), (network.branches.id[rng.choice(np.flatnonzero(network.branches.closed))],)
        )
    problem = RestorationProblem(Present.normal(network), faults, planned)
    result = solve(problem, RestorationOptions(effort=0.02))
    for plan in result.plans[:2]:
        document, outage = plan_document(result, plan), result.outage
        closed, sources_on = outage.tripped.closed.copy(), outage.tripped.source_on.all()
        if not sources_on or any(step.action == "de_energise" for step in plan.order.steps):
            continue
        had, live = _live(network, network.devices.closed), _live(network, closed)
        been_off = had - live
        for step in (step for step in plan.order.steps if step.action in ("open", "close")):
            closed[network.devices.index[step.device]] = step.action == "close"
            been_off |= had - (live := _live(network, closed))
        cover = {label: _count(value) for label, value in document.cover()}
        assert cover.popitem()[1] == counts[list(had - live)].sum()
        lost = been_off & (
            had - _live(network, outage.isolated.closed)
            | had - _live(network, outage.tripped.closed)
        )
        assert cover.get("Back on supply", 0) == counts[list(lost & live)].sum()
        rows = sketch(document)
        drawn = {row.switch.name: row.switch for row in rows if row.switch}
        for line in lines(plan.order):
            if (step := line.step).action in ("open", "close") and step.stage != "return":
                assert f"{line.number} {step.action}" in drawn[step.device].steps.split(", ")
                assert drawn[step.device].is_closed == closed[network.devices.index[step.device]]
        sections = [row.section for row in rows if row.section]
        dark = [_count(each.details) for each in sections if each.supply in ("off", "out")]
        assert sum(dark) == counts[list(had - live)].sum() or not rows
        for row in (row for row in rows if row.section and row.switch and row.switch.is_closed):
            assert (row.above in ("off", "out")) == (row.section.supply in ("off", "out"))


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_every_switch_is_named_with_its_steps_in_both_pictures(qapp, tmp_path, paper):
    document = document_for(form=form_from_json({"paper": paper}))
    pictures = " ".join(printed(document, tmp_path)).partition("The affected area")[2]
    for line in lines(document.order)[: len(document.order.steps)]:
        if line.step.action in ("open", "close"):
            assert f"{line.step.device} Steps: {line.number} {line.step.action}" in pictures
            assert f"Step {line.number}: {line.step.device}" in pictures
