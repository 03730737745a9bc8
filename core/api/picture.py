"""A `Diagram` of a network. The window's canvas paints it, with Qt, once it is asked for."""

from importlib import import_module
from typing import Any

from core.api.destinations import check_destinations
from core.api.keyword import Keyword, flag, ids
from core.errors import InputError, must_be
from core.network.demand import moment_of
from core.network.diagram import Diagram, Place
from core.network.model import Network
from core.network.state import State
from core.operations.present import has_present_state
from core.options import StudyOptions
from core.reports.present import normal_state_text
from core.text import current_language, speaking, tr

COLOURS = ("feeder", "voltage", "loading", "phase")


def network_diagram(network: Network, *view: Any) -> Diagram:
    caption = normal_state_text() if has_present_state(network) else ""
    return diagram_of(network, {"caption": caption}, *view)


def diagram_of(
    network: Network,
    scene: dict[str, Any],
    colour: str,
    around: Place,
    schematic: bool | None,
    low_voltage: bool,
) -> Diagram:
    """`scene` has fields of the canvas's `Scene`, with `heat` as the fields of its `Heat`."""
    if colour not in (choices := (*COLOURS, *["heat"] * ("heat" in scene))):
        raise InputError(
            must_be("colour", tr("one of {choices}", choices=", ".join(choices)), colour)
        )
    rows = network.bus_rows(ids("around", "").taken(around), "around")
    view = (
        Keyword("schematic", "flag", "").taken(schematic),
        flag("low_voltage", "").taken(low_voltage),
    )
    if colour in ("voltage", "loading") and scene.get("flow") is None:
        scene = _solved(network, scene)
    language = current_language()

    def paint(suffix: str) -> tuple[bytes, int]:
        with speaking(language):
            try:
                painter = import_module("reconfig_desktop.printing.picture")
            except ImportError as error:
                text = tr("A picture needs Qt, which cannot be loaded here: {cause}.", cause=error)
                raise InputError(text) from None
            return painter.picture(suffix, network, scene, colour, rows, *view)

    def check_destination(path: str) -> None:
        check_destinations({"export": path, "overwrite": False}, network.inputs)

    return Diagram(network.name, paint, check_destination)


def _solved(network: Network, scene: dict[str, Any]) -> dict[str, Any]:
    """Add the flow of the scene's state, and the network's own limits where it has none."""
    from core.powerflow.flow import solve_flow

    scene = limits_of(StudyOptions.for_network(network)) | scene
    state = scene.get("state") or State.normal(network)
    _, load_kva, state = moment_of(network, state, scene["at"], scene["load_factor"])
    return scene | {"flow": solve_flow(network, state, load_kva, any_loop=True)}


def limits_of(options: StudyOptions) -> dict[str, Any]:
    """Return the fields of a `Scene` that a study's options give."""
    names = ("v_min", "v_max", "lv_min", "lv_max", "load_factor", "at")
    return {name: getattr(options, name) for name in names}
