"""The buses of the graph: their ids, voltages and places, and what is connected to them."""

from collections import Counter, defaultdict, deque

import numpy as np

from core.errors import InputError
from core.formats.draft import Draft, Record
from core.formats.gis.drawing import places_of, points_of
from core.formats.gis.features import Feature
from core.formats.gis.projection import Map
from core.formats.gis.sides import Sides
from core.formats.report import note
from core.network import guesses
from core.network.schema import LOAD_CLASSES, SCHEMA
from core.text import mark, tr


def add_buses(draft: Draft, sides: Sides, on_map: Map) -> dict[int, str]:
    """Return the id of each node's bus."""
    graph, drawing, placed = sides.graph, sides.drawing, sides.points.placed
    nodes = {role: graph.node_of_spot[[spot for _, spot in own]] for role, own in placed.items()}
    wanted = np.unique(np.concatenate([graph.node, *nodes.values()])).tolist()
    names, kv = _names(sides), _voltages(sides, wanted)
    places = np.full((graph.nodes, 2), np.nan)
    drawn = np.array(drawing.xy)
    known = np.flatnonzero(np.isfinite(drawn[:, 0]))[::-1]
    places[graph.node_of_spot[known]] = drawn[known]
    given = places_of(points_of([bus for bus, _ in placed["buses"]]))
    places[nodes["buses"][np.isfinite(given[:, 0])]] = given[np.isfinite(given[:, 0])]
    columns, is_placed = on_map.columns(places), np.isfinite(places[:, 0]).tolist()
    ids = {}
    for node in wanted:
        more = {key: cells[node] for key, cells in columns.items()} if is_placed[node] else {}
        ids[node] = draft.add_bus(names[node], kv[node], **more)
    # A busbar has several circuits, and belongs to none.
    circuits = defaultdict(set)
    for end, node in enumerate(graph.node[: 2 * graph.pieces].tolist()):
        circuits[node].add(graph.feature[end // 2].circuit)
    for node, own in circuits.items():
        if len(own := own - {""}) == 1:
            draft.buses[ids[node]]["feeder"] = own.pop()
    for role, own_nodes in nodes.items():
        for (feature, _), node in zip(placed[role], own_nodes.tolist(), strict=True):
            _connect(draft, role, feature, ids[node])
    others = (
        f.id for f, spot in placed["sources"] if f.kv not in (0, kv[graph.node_of_spot[spot]])
    )
    text = mark("Sources that have the voltage of their lines, and not their own: {names}.")
    note(draft.report.assumed, text, others)
    return ids


def own_cells(feature: Feature, table: str, but: tuple[str, ...] = ()) -> Record:
    """Return a feature's fields that are columns of one of our tables, with its assumptions."""
    cells = {name: cell for name, cell in feature.cells.items() if name in _COLUMNS[table]}
    if feature.doubts and "assumed" not in but:
        cells["assumed"] = feature.assumed()
    return {name: cell for name, cell in cells.items() if name not in but} if but else cells


_COLUMNS = {table: {column.name for column in columns} for table, columns in SCHEMA.items()}


def _connect(draft: Draft, role: str, feature: Feature, bus: str) -> None:
    cells, row, account = feature.cells, draft.buses[bus], draft.report.account
    if role == "sources" and bus in draft.sources:
        account.drop(feature.layer.name, mark("Another source is on the same bus."))
    elif role == "sources":
        draft.sources[bus] = own_cells(feature, role) | {"bus": bus}
        feature.describe(draft.sources[bus], account)
    elif role == "generators":
        kva = complex(cells.get("p_kw", 0.0), cells.get("q_kvar", 0.0))
        if not (kva or "max_kva" in cells):
            feature.doubt(guesses.MAY_FEED)
        unit = draft.add_generator(feature.id, bus, kva, cells.get("max_kva", 0.0 if kva else 1.0))
        unit |= own_cells(feature, role, but=("bus", "max_kva"))
        feature.describe(unit, account)
    else:
        before_kw, kw = max(row["p_kw"], 0.0), max(cells.get("p_kw", 0.0), 0.0)
        for name in LOAD_CLASSES if kw else ():
            if name in cells or name in row:
                mixed = row.get(name, 0.0) * before_kw + cells.get(name, 0.0) * kw
                row[name] = mixed / (before_kw + kw)
        for name in cells.keys() & {"p_kw", "q_kvar", "customers", "shunt_kvar"}:
            draft.add_to(bus, name, cells[name])
        if "priority" in cells:
            row["priority"] = max(row.get("priority", 0.0), cells["priority"])
        row |= {
            k: cells[k] for k in ("internal", "failures_per_year", "repair_hours") if k in cells
        }
        if "address" in cells:
            row.setdefault("address", cells["address"])


def _names(sides: Sides) -> dict[int, str]:
    """A bus has the file's name for it, or else the id of what is on it, or of two of its lines.

    None of these depends on the order of the rows or on the way in which a line is drawn.
    """
    graph, placed = sides.graph, sides.points.placed
    node_of, names = graph.node_of_spot.tolist(), dict[int, str]()
    for name, spot in sides.drawing.named.items():
        names.setdefault(node_of[spot], name)
    for role in ("sources", "transformers", "loads", "generators", "capacitors"):
        for feature, spot in placed[role]:
            names.setdefault(node_of[spot], feature.id)
    touching = defaultdict(set)
    for end, node in enumerate(graph.node.tolist()):
        touching[node].add(graph.feature[end // 2].id)
    for switch, (spot, _) in sides.arms.items():
        if len(touching[node_of[spot]]) < 2:
            touching[node_of[spot]].add(switch.id)
    for node, ids in touching.items():
        names.setdefault(node, "/".join([*sorted(ids), "end"][:2]))
    return names


def _voltages(sides: Sides, wanted: list[int]) -> dict[int, float]:
    """A node with no voltage of its own has that of the nearest one along the lines."""
    graph, placed = sides.graph, sides.points.placed
    node_of = graph.node_of_spot.tolist()
    kv = {node: g.kv for node, g in zip(node_of, sides.drawing.group, strict=True) if g.kv}
    for source, spot in placed["sources"]:
        if source.kv:
            kv.setdefault(node_of[spot], source.kv)
    if all(node in kv for node in wanted):
        return kv
    units, beside = {unit for unit, _ in placed["transformers"]}, defaultdict(list)
    for feature, (one, other) in zip(
        graph.feature, graph.node.reshape(-1, 2).tolist(), strict=True
    ):
        if feature not in units:
            beside[one].append(other)
            beside[other].append(one)
    queue = deque(kv)
    while queue:
        for other in beside[node := queue.popleft()]:
            if other not in kv:
                kv[other] = kv[node]
                queue.append(other)
    for feature, ends in zip(graph.feature, graph.node.reshape(-1, 2).tolist(), strict=True):
        if feature in units and not all(node in kv for node in ends):
            raise feature.error(tr("the voltage on one side of this transformer is not given."))
    if not kv:
        raise InputError(tr("No line and no source has a voltage."))
    usual = Counter(kv.values()).most_common(1)[0][0]  # For lines that nothing is joined to.
    return {node: kv.get(node, usual) for node in wanted}
