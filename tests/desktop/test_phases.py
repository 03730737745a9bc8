"""An unbalanced network in the window."""

import numpy as np
import pytest

import core
from reconfig_desktop.canvas.diagram import Diagram
from reconfig_desktop.canvas.picking import tooltip
from reconfig_desktop.model.selection import Element

SAMPLE = "valley-phases"


def test_the_flow_shows_each_phase(operator, window):
    study = operator.open(SAMPLE, "flow")
    operator.run()
    buses, _, _, controls, *_ = study.sheets()
    row = next(row for row in buses.rows if row[0] == "h3b1")
    assert row[2] == "b" and row[-3:] == (None, row[1], None)
    assert [row[0] for row in controls.rows] == ["ltc", "vra", "vrb", "vrc", "town"]
    text = tooltip(study.scene(), Element("bus", "h6ab1"))
    assert "Phase a: 0.99" in text and "Phase b: 1.01" in text and "Phase c" not in text
    assert "Regulator vra: tap +" in tooltip(study.scene(), Element("branch", "vra + vrb + vrc"))

    network, profile = study.network, study.voltages.phases
    km = dict(zip(network.branches.id, network.extras["branches"]["length_km"], strict=True))
    at = list(profile.buses).index(network.buses.index["h2a1"])
    assert profile.distance[at] == pytest.approx(
        sum(float(km[name]) for name in ("bar-h1", "h1-h2", "h2-h2a1"))
    )
    assert np.isnan(profile.v_pu[at, 1:]).all()

    window.commands.actions["phase"].trigger()
    names = {stroke.name for stroke in window.context.canvas.drawing.strokes}
    assert {"Phase a", "Phase b", "Phase c", "Two phases", "Three phases"} <= names
    operator.open("civanlar-16", "flow")
    diagram = window.findChild(Diagram)
    assert diagram.colouring == "feeder" and diagram.colour_by.findData("phase") < 0


def test_an_order_with_a_held_regulator_is_ticked_to_its_end(operator):
    study = operator.open(SAMPLE, "restoration")
    operator.run()
    order, was_held = study.plan.order, False
    assert "hold_tap" in [step.action for step in order.steps]
    while study.order.left:
        operator.tick()
        operator.wait()
        was_held |= study.scene().shown_state.held.any()
    assert was_held and not study.scene().shown_state.held.any()


def test_an_order_on_the_balanced_equivalent_survives_an_edit_and_ends(operator):
    study = operator.open(SAMPLE, "restoration")
    study.form.set_value("balanced", True)
    operator.run()
    operator.tick(3)
    state = study.room.state
    study.document.set_network(core.load_network(SAMPLE))
    operator.answer("Leave it")
    assert study.room.state.key == state.key
    operator.run()
    operator.tick(len(study.order.left))
    assert study.situation.is_home


def test_the_network_is_exported_for_opendss(operator, tmp_path):
    operator.open(SAMPLE)
    operator.export(path := tmp_path / "valley.dss", "to_dss")
    operator.qtbot.waitUntil(path.exists)
    ours, again = (core.flow(core.load_network(source)).to_json() for source in (SAMPLE, path))
    assert again["loss_kw"] == pytest.approx(ours["loss_kw"], rel=1e-3)


def test_renaming_a_winding_carries_its_regulator_along():
    from core.edits import rows as edits
    from core.formats.load import read_tables

    before = read_tables(SAMPLE).tables
    after = edits.with_cells(before, "phase_windings", {"id": {1: "low side"}})
    renamed = edits.renames(before, after, "phase_windings")
    after = edits.with_references(after, "phase_windings", renamed)
    assert after["phase_regulators"].columns["winding"][0] == "low side"
