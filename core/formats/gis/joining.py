"""Which lines are joined: by the nodes that they name, and else by where they are drawn."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from core.errors import InputError
from core.formats.gis.drawing import EXACT_M, Drawing, Hit, Join, agree, places_of, points_of
from core.formats.gis.features import Feature
from core.formats.report import ImportReport, note
from core.text import as_typed, mark, tr

ENDS = ("from_bus", "to_bus")
#: Lines whose directions differ by less than 20 degrees run side by side.
SIDE_BY_SIDE = math.cos(math.radians(20))
#: With more ends than this near each end, the distance or the coordinate system is wrong.
MOST_NEIGHBOURS = 30


def draw_lines(features: dict[str, list[Feature]], join_m: float, report: ImportReport) -> Drawing:
    """Join the lines, and the switches that are drawn as lines.

    A switched line that has no length is moved among the switches, as a point.
    """
    switches = features["switches"]
    lines = features["lines"] + [switch for switch in switches if switch.is_line]
    features["switches"] = [switch for switch in switches if not switch.is_line]
    owners, shapes = _parts(lines, features["switches"], report)
    if not owners and any(line.shape is not None for line in lines):
        raise InputError(tr("No line is longer than 2 cm. Check the coordinate system."))
    if not owners:
        raise InputError(tr("No layer has a line that is drawn or that names its two nodes."))
    _turn(owners, shapes, features)
    drawing = Drawing(owners, shapes, join_m)
    _join_named(drawing)
    _join_drawn(drawing)
    return drawing


def is_named(feature: Feature) -> bool:
    return "from_bus" in feature.cells and "to_bus" in feature.cells


def _parts(
    lines: list[Feature], switches: list[Feature], report: ImportReport
) -> tuple[list[Feature], Any]:
    whole = np.array([line.shape for line in lines], object)
    several = shapely.get_num_geometries(whole) > 1
    whole[several] = shapely.line_merge(whole[several])
    found, rows = shapely.get_parts(whole, return_index=True)
    is_long = (shapely.get_type_id(found) == 1) & (shapely.length(found) > EXACT_M)
    parts = defaultdict(list)
    for row, shape in zip(rows[is_long].tolist(), found[is_long], strict=True):
        parts[row].append(shape)
    owners, shapes, lost = [], [], []
    for row, line in enumerate(lines):
        own = parts.get(row, [])
        if len(own) != 1 and is_named(line):  # Its nodes say where it leads, whatever its gaps.
            places = shapely.get_coordinates(whole[row])
            own = [shapely.linestrings(places) if len(places) > 1 else None]
        owners += [line] * len(own)
        shapes += own
        if own:
            continue
        kind = line.cells.get("kind") or line.cells.get("switch", "none")
        if line.shape is not None and (line.is_open or kind != "none"):
            unknown = {"kind": "disconnector", "locked": "yes"}
            line.cells |= unknown if kind == "none" else {"kind": kind}
            switches.append(line)
        else:
            lost.append(line.id)
            report.account.drop(line.layer.name, mark("They have no geometry, or no length."))
    note(report.left_out, mark("Lines with no geometry or no length: {names}."), lost, 100)
    return owners, np.array(shapes, object)


def _turn(lines: Sequence[Feature], shapes: Any, features: dict[str, list[Feature]]) -> None:
    """Reverse each line that is drawn from its last node to its first."""
    rows = [row for row, line in enumerate(lines) if not line.cells.keys().isdisjoint(ENDS)]
    if not rows:
        return
    ends = np.stack([places_of(shapely.get_point(shapes, end)) for end in (0, -1)], axis=1)
    points = [*features["buses"], *features["switches"], *features["transformers"]]
    places = np.r_[ends, places_of(points_of(points)).reshape(-1, 1, 2).repeat(2, axis=1)]
    users = defaultdict(list)
    for row, point in enumerate(points):
        is_bus = row < len(features["buses"])
        for name in [point.id] if is_bus else map(point.cells.get, ENDS):
            users[name].append(len(lines) + row)
    for row in rows:
        for name in map(lines[row].cells.get, ENDS):
            users[name].append(row)
    users[None] = []
    distances = []
    for end in ENDS:  # From each end of the line to something else that names this node.
        others = [next((u for u in users[lines[r].cells.get(end)] if u != r), -1) for r in rows]
        gaps = np.linalg.norm(ends[rows][:, :, None] - places[others][:, None], axis=3).min(axis=2)
        distances.append(np.nan_to_num(gaps) * (np.array(others) >= 0)[:, None])
    first, last = distances
    turned = np.array(rows)[first[:, 1] + last[:, 0] < first[:, 0] + last[:, 1]]
    shapes[turned] = shapely.reverse(shapes[turned])


def _join_named(drawing: Drawing) -> None:
    """A name that lines of two voltages use is that of a pole, which has a node for each."""
    uses = defaultdict(list)
    for spot, part in enumerate(drawing.part):
        line = drawing.lines[part]
        # Of a line in several parts, only the first starts at its node and the last ends at one.
        beside = part - 1 + 2 * (spot % 2)
        is_inner = 0 <= beside < len(drawing.lines) and drawing.lines[beside] is line
        if (name := line.cells.get(ENDS[spot % 2])) and not is_inner:
            uses[name].append(spot)
    for name, spots in uses.items():
        levels = [drawing.group[spot].kv for spot in spots]
        for spot, kv in zip(spots, levels, strict=True):
            own = name if kv in (0, max(levels)) else f"{name} ({kv:g} kV)"
            drawing.group[spot].name = own
            first = drawing.named.setdefault(own, spot)
            drawing.join(first, spot)


def _join_drawn(drawing: Drawing) -> None:
    """Make the surest joins first, so that a doubtful one cannot take their place."""
    pairs = _pairs(drawing)
    for gap_m, one, other in pairs:
        if gap_m <= EXACT_M:
            _join_ends(drawing, one, other, gap_m)
    tees, pairs = _tees(drawing), [pair for pair in pairs if pair[0] > EXACT_M]
    for spot, hit in tees:
        if hit.gap_m <= EXACT_M and drawing.is_loose(spot):
            _tee(drawing, spot, hit)
    for gap_m, one, other in pairs:  # Or the lines at both ends of a short one would pass it by.
        if any(drawing.is_loose(end) and drawing.are_close(end, end ^ 1) for end in (one, other)):
            _join_ends(drawing, one, other, gap_m)
    loose = [(hit.gap_m, spot, hit) for spot, hit in tees if drawing.is_loose(spot)]
    both: list[tuple[float, int, int | Hit]] = [*pairs, *loose]
    for gap_m, one, target in sorted(both, key=lambda each: each[0]):
        if not isinstance(target, Hit):
            _join_ends(drawing, one, target, gap_m)
        elif drawing.is_loose(one):
            _tee(drawing, one, target)
    for spot, hit in tees:
        _tee(drawing, spot, hit)


def _pairs(drawing: Drawing) -> list[tuple[float, int, int]]:
    """Return the pairs of ends within the joining distance, each after its gap."""
    spots = np.flatnonzero(np.isfinite(drawing.ends[:, 0]))
    if all(group.name for group in drawing.group):
        return []
    tree = KDTree(drawing.ends[spots])
    if tree.count_neighbors(tree, drawing.join_m) > MOST_NEIGHBOURS * len(spots) + 10_000:
        text = tr(
            "Too many ends of lines lie within {metres} m of each other. Check the coordinate "
            "system, or give a smaller join_m.",
            metres=as_typed(drawing.join_m),
        )
        raise InputError(text)
    one, other = spots[tree.query_pairs(drawing.join_m, output_type="ndarray")].T
    gaps = np.linalg.norm(drawing.ends[one] - drawing.ends[other], axis=1)
    return sorted(zip(gaps.round(4).tolist(), one.tolist(), other.tolist(), strict=True))


def _tees(drawing: Drawing) -> list[tuple[int, Hit]]:
    """Return each unnamed end that is near the middle of another line, the nearest first."""
    spots = np.array(
        [s for s, g in enumerate(drawing.group) if s == g.spots[0] and not g.name], int
    )
    rows, parts = drawing.tree.query(drawing.end_points[spots], "dwithin", drawing.join_m)
    spots = spots[rows]
    gaps = np.linalg.norm(drawing.ends.reshape(-1, 2, 2)[parts] - drawing.ends[spots, None], axis=2)
    is_off = gaps.min(axis=1, initial=math.inf) > min(10 * EXACT_M, drawing.join_m)
    found = []
    for spot, hit in drawing.measure(drawing.end_points, spots[is_off], parts[is_off]):
        near = [
            e for e in (2 * hit.part, 2 * hit.part + 1) if drawing.gap_m(spot, e) <= drawing.join_m
        ]
        # Beside a loose end, it is that end which was meant.
        if not near or (hit.gap_m <= EXACT_M and not any(map(drawing.is_loose, near))):
            found.append((spot, hit))
    return found


def _join_ends(drawing: Drawing, one: int, other: int, gap_m: float) -> None:
    first, second = drawing.group[one], drawing.group[other]
    if drawing.are_close(one, other) or (first.name and second.name):
        return
    if not (agree(first.kv, second.kv) and agree(first.circuit, second.circuit)):
        lines = [drawing.lines[spot // 2] for spot in (one, other)]
        if agree(lines[0].kv, lines[1].kv) and agree(lines[0].circuit, lines[1].circuit):
            drawing.apart.append(Join(one, other, gap_m, 0.0))
    elif gap_m <= EXACT_M:
        drawing.join(one, other, gap_m)
    elif not (first.is_firm and second.is_firm):
        drawing.join(one, other, gap_m, gap_m)
    elif _runs_beside(drawing, one, [drawing.heading_of(arm) for arm in drawing.arms(other)]):
        drawing.apart.append(Join(one, other, gap_m, 0.0))
    else:
        drawing.join(one, other, gap_m, drawing.join_m + gap_m)


def _tee(drawing: Drawing, spot: int, hit: Hit) -> None:
    """Lines that meet on another's middle may be passing over it, so that join is in most doubt."""
    group, line = drawing.group[spot], drawing.lines[hit.part]
    if not (agree(group.kv, line.kv) and agree(group.circuit, line.circuit)):
        return
    if drawing.is_close_to(spot, hit):
        return
    doubt = hit.gap_m * (hit.gap_m > EXACT_M)
    if not drawing.is_loose(spot):
        doubt = drawing.join_m + hit.gap_m
        if _runs_beside(drawing, spot, [drawing.heading(hit.part, hit.at_m, w) for w in (1, -1)]):
            drawing.apart.append(Join(spot, drawing.nearest_spot(hit)[1], hit.gap_m, 0.0))
            return
    cut = drawing.spot_at(hit, EXACT_M if hit.gap_m <= EXACT_M else None)
    drawing.join(spot, cut, hit.gap_m, doubt)


def _runs_beside(drawing: Drawing, spot: int, headings: list[complex]) -> bool:
    own = map(drawing.heading_of, drawing.arms(spot))
    return any((one * other.conjugate()).real > SIDE_BY_SIDE for one in own for other in headings)
