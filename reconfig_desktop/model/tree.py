"""Grid positions for a forest, as a one-line diagram, in linear time. No Qt.

A bus's column is its depth. Its deepest child carries on along the same row, and each other child
takes the nearest rows above or below that its outline leaves free. Merging an outline costs its
length, and each bus lies on only one such lateral, hence the linear time.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from core.network.model import Floats, Ints, Network
from core.network.topology import Topology

ASPECT = 2.0  # of the whole drawing: width over height
ROW_PITCH = (0.25, 1.3)  # the least and the most, in columns
GAP = 2  # between the trees of two sources


@dataclass
class _Outline:
    """The least and the greatest row in each column of a subtree, from the deepest column."""

    low: list[int]
    high: list[int]
    least: int = 0
    greatest: int = 0


def grid_positions(forest: Topology) -> tuple[Floats, Floats]:
    """Return each bus's x and y. `forest` must hold every bus."""
    count, order, parent = len(forest.parent), forest.order.tolist(), forest.parent.tolist()
    children: list[list[int]] = [[] for _ in range(count)]
    for bus in order:
        if parent[bus] >= 0:
            children[parent[bus]].append(bus)
    outlines: dict[int, _Outline] = {}
    row, step = [0] * count, [1] * count
    for bus in reversed(order):
        below = children[bus]
        if parent[bus] >= 0:
            outlines[bus] = _join(below, outlines, row)
        else:
            right, left = _sides(below, outlines)
            _join(right, outlines, row)
            _join(left, outlines, row)
            for child in left:
                step[child] = -1
    column = [0] * count
    for bus in order:
        if (above := parent[bus]) >= 0:
            step[bus] *= step[above]
            column[bus] = column[above] + step[bus]
            row[bus] += row[above]
    x, y = _pack(forest, np.array(column, float), np.array(row, float))
    pitch = np.clip((np.ptp(x) + 1) / (np.ptp(y) + 1) / ASPECT, *ROW_PITCH)
    return x, -y * pitch


def _join(children: list[int], outlines: dict[int, _Outline], row: list[int]) -> _Outline:
    """Set each child's row relative to their parent, and return the parent's outline."""
    if not children:
        return _Outline([0], [0])
    if len(children) > 1:
        children = sorted(children, key=lambda child: -len(outlines[child].low))
    trunk = outlines.pop(children[0])
    first = last = 0
    for child in children[1:]:
        lateral = outlines.pop(child)
        start = len(trunk.low) - len(lateral.low)
        down = 1 + max(a - b for a, b in zip(trunk.high[start:], lateral.low, strict=True))
        up = -1 + min(a - b for a, b in zip(trunk.low[start:], lateral.high, strict=True))
        growth_down = max(0, down + lateral.greatest - trunk.greatest)
        growth_up = max(0, trunk.least - up - lateral.least)
        if 2 * growth_down + down <= 2 * growth_up - up:
            row[child] = last = down
            trunk.high[start:] = [value + down for value in lateral.high]
            trunk.greatest += growth_down
        else:
            row[child] = first = up
            trunk.low[start:] = [value + up for value in lateral.low]
            trunk.least -= growth_up
    trunk.low.append(first)  # The parent's column holds the upright that joins its children.
    trunk.high.append(last)
    return trunk


def _sides(feeders: list[int], outlines: dict[int, _Outline]) -> tuple[list[int], list[int]]:
    """Share a source's feeders between its right and left, if one side would be too tall."""
    rows = {bus: outlines[bus].greatest - outlines[bus].least + 1 for bus in feeders}
    columns = max((len(outlines[bus].low) for bus in feeders), default=0)
    if sum(rows.values()) <= max(8, 1.3 * columns):
        return feeders, []
    sides: tuple[list[int], list[int]] = ([], [])
    heights = [0, 0]
    for bus in sorted(feeders, key=lambda bus: -rows[bus]):
        side = int(heights[1] < heights[0])
        sides[side].append(bus)
        heights[side] += rows[bus]
    return sides


def _pack(forest: Topology, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Lay the trees on shelves, back and forth, so that those with ties between them are near."""
    starts = np.flatnonzero(forest.parent[forest.order] < 0)
    tree = np.empty(len(x), np.int64)
    tree[forest.order] = np.cumsum(forest.parent[forest.order] < 0) - 1
    left, top = (np.minimum.reduceat(v[forest.order], starts) for v in (x, y))
    width = np.maximum.reduceat(x[forest.order], starts) - left + GAP
    height = np.maximum.reduceat(y[forest.order], starts) - top + GAP
    blocks = _neighbourly_order(forest.network, tree, len(starts)).tolist()
    square = math.sqrt((width * height).sum())
    trials = [_shelve(blocks, width.tolist(), square * share) for share in np.arange(0.5, 3, 0.1)]
    shelves = min(trials, key=lambda trial: _bulk(trial, width, height))
    shift_x, shift_y, floor = -left, -top, 0.0
    for count, shelf in enumerate(shelves):
        blocks = shelf[::-1] if count % 2 else shelf
        shift_x[blocks] += np.cumsum(width[blocks]) - width[blocks] - width[blocks].sum() // 2
        shift_y[blocks] += floor + (height[blocks].max() - height[blocks]) // 2
        floor += height[blocks].max()
    return x + shift_x[tree], y + shift_y[tree]


def _shelve(blocks: list[int], width: list[float], room: float) -> list[list[int]]:
    shelves: list[list[int]] = [[]]
    used = 0.0
    for block in blocks:
        if shelves[-1] and used + width[block] > room:
            shelves.append([])
            used = 0.0
        shelves[-1].append(block)
        used += width[block]
    return shelves


def _bulk(shelves: list[list[int]], width: Floats, height: Floats) -> float:
    """Return the width of the view that holds them all, with rows spaced nearly like columns."""
    across = max(width[shelf].sum() for shelf in shelves)
    return max(across, 0.7 * ASPECT * sum(height[shelf].max() for shelf in shelves))


def _neighbourly_order(network: Network, tree: Ints, count: int) -> Ints:
    ends = tree[network.branches.from_bus], tree[network.branches.to_bus]
    links = csr_array((np.ones(len(ends[0])), ends), shape=(count, count))
    return reverse_cuthill_mckee(links)[::-1]
