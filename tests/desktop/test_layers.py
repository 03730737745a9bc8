import numpy as np
import pytest

from core.network.build import build_network
from core.network.schema import Table
from reconfig_desktop.model.selection import Element


@pytest.fixture
def town():
    """A line of five buses at 11 kV, four of them with a transformer and two houses."""
    buses = [(f"m{at}", 11.0, at, 0) for at in range(5)]
    buses += [(f"l{at}{n}", 0.4, at, n + 1) for at in range(1, 5) for n in range(3)]
    ends = [(f"m{at - 1}", f"m{at}") for at in range(1, 5)]
    ends += [
        (f"l{at}{n - 1}" if n else f"m{at}", f"l{at}{n}") for at in range(1, 5) for n in range(3)
    ]
    tables = {
        "buses": dict(zip(("id", "kv", "x", "y"), map(list, zip(*buses, strict=True)), strict=True))
        | {"p_kw": [1.0] * 17, "q_kvar": [0.0] * 17},
        "branches": dict(
            zip(("from_bus", "to_bus"), map(list, zip(*ends, strict=True)), strict=True)
        )
        | {"id": [f"to {end}" for _, end in ends], "r_ohm": [0.1] * 16, "x_ohm": [0.1] * 16},
        "sources": {"bus": ["m0"]},
        "generators": {"id": ["g"], "bus": ["m2"], "max_kva": [5.0]},
    }
    return build_network("town", {name: Table(cells) for name, cells in tables.items()})


def symbols(operator):
    return {marks.symbol: len(marks.xy) for marks in operator.canvas.drawing.marks}


def test_low_voltage_is_folded_until_it_is_asked_for(operator, window, town):
    study, diagram = operator.open(town), window.area.diagram
    assert symbols(operator)["folded"] == 4 and "transformer" not in symbols(operator)
    operator.click("bus", "l32")
    assert study.situation.faults.buses == ("m3",)
    diagram.search.found.emit(Element("bus", "l32"))
    assert symbols(operator)["transformer"] == 4 and "folded" not in symbols(operator)
    operator.click("bus", "l32")
    assert study.situation.faults.buses == ("m3", "l32")
    diagram.layers.switches["generators"].trigger()
    assert "generator" not in symbols(operator)


def test_a_map_has_a_schematic_too_and_the_editor_shows_the_networks_own(operator, window, town):
    operator.open(town)
    window.area.diagram.layers.views[True].trigger()
    layout = operator.canvas.drawing.layout
    assert layout.schematic and len(np.unique(layout.xy, axis=0)) == 5
    assert not window.session.modified
    window.area.show_study("editor")
    assert operator.canvas.drawing.layout is window.context.document.layout


def test_the_view_frames_the_feeders_involved(operator):
    study = operator.open("brazil-136")
    scale = operator.canvas.viewport.scale
    study.form.set_value("max_operations", 1)
    operator.run()
    viewport, layout = operator.canvas.viewport, operator.canvas.drawing.layout
    seen = viewport.sees(viewport.to_pixels(layout.xy), 0)
    assert viewport.scale > scale and seen[study.result.outage.isolation.affected].all()
