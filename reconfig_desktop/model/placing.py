"""The drawing stays as it was while buses and branches come and go. No Qt."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from core.network.model import Floats, Network
from reconfig_desktop.model.layout import Layout, lay_out, spanning_forest

Positions = Mapping[str, tuple[float, float]]
FEWEST_FOR_A_NEW_LAYOUT = 3
SPARE_COLUMNS = 10


def positions_of(layout: Layout) -> dict[str, tuple[float, float]]:
    return dict(zip(layout.network.buses.id, map(tuple, layout.xy.tolist()), strict=True))


def ties_of(layout: Layout) -> list[str]:
    """Return the branches that a schematic draws outside its trees, whatever their state now."""
    return layout.network.branches.ids(layout.is_tie) if layout.schematic else []


def with_ties(layout: Layout, ties: Collection[str]) -> Layout:
    """Return a schematic with these ties, so that its lines keep their routes as switches move."""
    if not layout.schematic:
        return layout
    network, named = layout.network, set(ties)
    in_tree = np.array([name not in named for name in network.branches.id], bool)
    return replace(layout, network=network.with_closed(in_tree[network.devices.branch]))


def mostly_new(old: Network, new: Network) -> bool:
    """Return whether most buses or branches are new, so that the old drawing is of no use."""
    for before, after in ((old.buses, new.buses), (old.branches, new.branches)):
        added = sum(name not in before.index for name in after.id)
        if added >= FEWEST_FOR_A_NEW_LAYOUT and 2 * added > len(after):
            return True
    return False


def layout_at(network: Network, positions: Positions, schematic: bool, step: float = 1) -> Layout:
    """Return a layout with the buses at these positions.

    A bus with no position goes to its coordinates, beside a neighbour, or under the rest.
    """
    nowhere = (np.nan, np.nan)
    xy = np.array([positions.get(bus, nowhere) for bus in network.buses.id], float).reshape(-1, 2)
    if np.isnan(xy).all():
        return lay_out(network)
    if not schematic:
        xy = np.where(np.isnan(xy), np.column_stack((network.buses.x, network.buses.y)), xy)
    if np.isnan(xy).any():
        _place_the_rest(network, xy, step)
    return Layout(network, xy, schematic)


def _place_the_rest(network: Network, xy: Floats, step: float) -> None:
    forest, missing = spanning_forest(network), np.isnan(xy[:, 0]) | np.isnan(xy[:, 1])
    corner = xy[~missing].min(axis=0)
    for count, bus in enumerate(forest.order[missing[forest.order]].tolist()):
        if (above := forest.parent[bus]) >= 0:
            xy[bus] = xy[above] + step * np.array([0.7, -0.4 * (1 + count % 3)])
        else:
            line, place = divmod(count, SPARE_COLUMNS)
            xy[bus] = corner + step * np.array([place, -1 - line])
