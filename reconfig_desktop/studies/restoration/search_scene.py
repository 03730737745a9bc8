"""The search on the diagram: the likelier sections, the next move, and the patrols that are out."""

from dataclasses import replace
from typing import TYPE_CHECKING

from core.network.faults import Faults
from core.network.model import Network
from core.operations.field import as_faults, as_places
from core.text import number, tr
from reconfig_desktop.canvas import suspects
from reconfig_desktop.canvas.scene import Pin, Scene
from reconfig_desktop.studies.restoration.search import FaultSearch

if TYPE_CHECKING:
    from core.location.moves import Move

#: So many of the likeliest sections show their chance.
MOST_CHANCES = 5


def with_search(scene: Scene, search: FaultSearch, shows_move: bool) -> Scene:
    if not ((area := search.area) and (finding := search.finding)):
        return scene
    network, index = scene.network, scene.network.branches.index
    out = (Faults(each.buses, each.branches) for each in finding.patrols)
    left = (as_faults(place for place in as_places(each) if place.is_in(network)) for each in out)
    patrols = [each for each in left if each]  # An edit may have removed their lines.
    pins = [
        Pin("patrol", suspects.node_among(network, each.buses, each.branches), tr("Patrol"))
        for each in patrols
    ]
    pins += [
        Pin("chance", suspects.section_node(network, each), f"{number(100 * each.chance)}%")
        for each in area.sections[:MOST_CHANCES]
        if each.chance >= 0.01 and area.sections[1:]
    ]
    scene = replace(
        scene,
        likely=suspects.likely_branches(area),
        patrolled=[index[name] for patrol in patrols for name in patrol.branches],
        pins=[*pins, *suspects.indicator_pins(network, finding)],
    )
    if not (shows_move and (move := search.move)):
        return scene
    lit = [] if move.kind == "indicator" else [index[name] for name in move.branches]
    return replace(scene, highlighted=lit, pins=[*_move_pins(network, move), *scene.pins])


def _move_pins(network: Network, move: "Move") -> list[Pin]:
    """A switch is named as a proposal: only an order has a next step."""
    if move.kind == "patrol":
        node = suspects.node_among(network, move.buses, move.branches)
        return [Pin("move", node, tr("Patrol next"))]
    named = [(move.indicator, tr("Read {id}", id=move.indicator))]
    if move.kind == "test":
        named = [(name, tr("For a test: {id}", id=name)) for name in (*move.opens, *move.closes)]
    nodes = [(suspects.indicator_node(network, name), text) for name, text in named]
    return [Pin("move", node, text) for node, text in nodes if node is not None]
