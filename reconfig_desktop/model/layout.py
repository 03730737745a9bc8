"""Where each bus and branch is drawn. No Qt. As on a map, y grows upwards."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.network.schema import AT_TO
from core.network.topology import Topology, components, trace
from reconfig_desktop.model.ties import tie_routes
from reconfig_desktop.model.tree import ROW_PITCH, grid_positions

MOST_WHOLE_TIES = 8
LONGEST_WHOLE_TIE = 2.3  # in columns of a schematic


@dataclass(frozen=True, eq=False)
class Layout:
    """The places of a network's buses, and the routes of its branches.

    A schematic has right-angled branches and ties on stubs. A map has straight lines.
    """

    network: Network
    xy: Floats  # by bus
    schematic: bool
    folded: Flags | None = None  # by bus: it lies on its transformer's bus, and is not drawn

    @classmethod
    def at(cls, network: Network, x: Floats, y: Floats, schematic: bool = False) -> "Layout":
        return cls(network, np.column_stack((x, y)).astype(float), schematic)

    def moved(self, buses: int | Ints, xy: Floats | tuple[float, float]) -> "Layout":
        positions = self.xy.copy()
        positions[buses] = xy
        return replace(self, xy=positions)

    def suits(self, network: Network) -> bool:
        """Return whether it also draws `network`, which is an edit of its own network."""
        mine, theirs = self.network, network
        return mine.buses.id == theirs.buses.id and all(
            np.array_equal(a, b, equal_nan=True)
            for a, b in (
                (mine.branches.from_bus, theirs.branches.from_bus),
                (mine.branches.to_bus, theirs.branches.to_bus),
                (mine.switches.branch, theirs.switches.branch),
                (mine.switches.end, theirs.switches.end),
                (mine.buses.x, theirs.buses.x),
                (mine.buses.y, theirs.buses.y),
            )
        )

    @cached_property
    def forest(self) -> Topology:
        return spanning_forest(self.network)

    @cached_property
    def is_tie(self) -> Flags:
        tie = np.ones(len(self.network.branches), bool)
        tie[self.forest.parent_branch[self.forest.parent_branch >= 0]] = False
        return tie

    @cached_property
    def shown_buses(self) -> Flags:
        return np.ones(len(self.xy), bool) if self.folded is None else ~self.folded

    @cached_property
    def shown_branches(self) -> Flags:
        branches = self.network.branches
        return self.shown_buses[branches.from_bus] & self.shown_buses[branches.to_bus]

    @cached_property
    def pitch(self) -> Floats:
        """Return the usual distance between neighbouring buses, across and up."""
        start, end = self._ends
        span = np.abs(end - start)[~self.is_tie]
        length = np.hypot(*span.T)
        if not (length > 0).any():
            return np.ones(2)
        if not self.schematic:
            return np.full(2, np.quantile(length[length > 0], 0.7))
        rises = span[span[:, 1] > 1e-9, 1]
        return np.array([1.0, np.clip(np.quantile(rises, 0.1), *ROW_PITCH) if len(rises) else 1.0])

    @cached_property
    def on_stubs(self) -> Flags:
        """Return the ties so long that, while open, they are drawn as a stub at each end."""
        start, end = self._ends
        many = self.schematic and (self.is_tie & self.shown_branches).sum() > MOST_WHOLE_TIES
        return self.is_tie & many & (np.hypot(*(end - start).T) > LONGEST_WHOLE_TIE)

    @cached_property
    def routes(self) -> Floats:
        """Return seven points for each branch.

        In a schematic's tree they run from the feeding end.
        """
        start, end = self._ends
        if not self.schematic:
            along, bow = end - start, self._bows[:, None]
            aside, inward = bow * along[:, ::-1] * (1, -1), (bow != 0) * 0.15 * along
            first, second = start + inward + aside, end - inward + aside
            return np.stack((start, first, first, second, second, second, end), axis=1)
        start, end = np.where(self._backwards[:, None], (end, start), (start, end))
        routes = np.stack((start, *[np.column_stack((start[:, 0], end[:, 1]))] * 5, end), axis=1)
        ties = self._routed
        routes[ties] = tie_routes(start[ties], end[ties], self.pitch[1], self.on_stubs[ties])
        return routes

    @cached_property
    def anchors(self) -> Floats:
        """Return where each branch's switch is drawn."""
        _, _, first, turn, last, corner, end = self.routes.transpose(1, 0, 2)
        if not self.schematic:
            return (first + last) / 2
        # A tie's switch lies between two rows and two columns, where no feeder runs.
        run = corner[:, 0] - turn[:, 0]
        on_run = corner - np.outer(np.sign(run) * (np.abs(run) // 2 + 0.5), (1, 0))
        between_rows = np.abs(turn - first)[:, 1] // (2 * self.pitch[1]) * self.pitch[1]
        on_upright = first + np.outer(np.sign((turn - first)[:, 1]) * between_rows, (0, 1))
        on_tie = np.where(np.abs(run)[:, None] > 0.55, on_run, on_upright)
        return np.where(self._routed[:, None], on_tie, (corner + end) / 2)

    @cached_property
    def angles_deg(self) -> Floats:
        """Return how far each branch's symbols are turned, anticlockwise, to lie along it."""
        across, up = (self.routes[:, -1] - self.routes[:, 0]).T
        turned = (np.degrees(np.arctan2(up, across)) + 90) % 180 - 90
        return np.zeros(len(up)) if self.schematic else turned

    @cached_property
    def device_xy(self) -> Floats:
        """Return where each device is drawn.

        A row of `switches` stands near its own end of the branch, and any other at the anchor.
        """
        devices = self.network.devices
        rows, at_to = devices.branch, devices.end == AT_TO
        _, bend, first, _, last, corner, end = self.routes[rows].transpose(1, 0, 2)
        place = np.arange(len(rows))
        behind = np.where(at_to, devices.first[rows + 1] - 1 - place, place - devices.first[rows])
        share = np.minimum(0.22 + 0.12 * behind, 0.46)[:, None]
        if self.schematic:
            at_to ^= self._backwards[rows]
            tie = self._routed[rows, None]
            legs = (
                np.where(tie, (first, bend), (corner, end)),
                np.where(tie, (last, corner), (end, corner)),
            )
            share = np.where(tie, 3 * (share - 0.22), share)
        else:
            legs = np.array((first, last)), np.array((last, first))
        near, far = np.where(at_to[:, None], legs[1], legs[0])
        return np.where(devices.row[:, None] < 0, self.anchors[rows], near + share * (far - near))

    @property
    def _routed(self) -> Flags:
        return self.is_tie & self.shown_branches

    @property
    def _backwards(self) -> Flags:
        from_bus = self.network.branches.from_bus
        return np.asarray(self.forest.parent_branch[from_bus] == np.arange(len(from_bus)))

    @cached_property
    def _bows(self) -> Floats:
        """Return how far aside a map draws each branch, so that those side by side are apart."""
        start, end = self.network.branches.from_bus, self.network.branches.to_bus
        pair = np.minimum(start, end) * len(self.xy) + np.maximum(start, end)
        order = np.argsort(pair, kind="stable")
        rank = np.empty(len(pair))
        rank[order] = np.arange(len(pair)) - np.searchsorted(pair[order], pair[order])
        return 0.18 * np.ceil(rank / 2) * np.where((rank % 2 == 0) ^ (start < end), 1, -1)

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        """Return the least and the greatest corner of each route."""
        return self.routes.min(axis=1), self.routes.max(axis=1)

    @property
    def _ends(self) -> tuple[Floats, Floats]:
        return self.xy[self.network.branches.from_bus], self.xy[self.network.branches.to_bus]


def lay_out(network: Network, use_coordinates: bool = True) -> Layout:
    """Return a map if most buses have coordinates, or else a one-line diagram."""
    xy = np.column_stack((network.buses.x, network.buses.y))
    known = np.isfinite(network.buses.x) & np.isfinite(network.buses.y)
    if not len(xy):
        return Layout(network, xy, False)
    forest = spanning_forest(network)
    if use_coordinates and has_map(network):
        layout = _fanned_out(Layout(network, _filled(forest, xy, known), False))
    else:
        layout = Layout.at(network, *grid_positions(forest), schematic=True)
    layout.device_xy  # noqa: B018  Computed here, which is off the window's thread.
    return layout


def has_map(network: Network) -> bool:
    """Return whether most buses have coordinates, and not all the same."""
    xy = np.column_stack((network.buses.x, network.buses.y))
    known = xy[np.isfinite(xy).all(axis=1)]
    return 2 * len(known) > len(xy) and bool(len(xy) == 1 or np.ptp(known, axis=0).any())


def spanning_forest(network: Network) -> Topology:
    """Return the normal trees, and a tree for each part that no source reaches."""
    part = components(network, network.devices.closed)
    first_bus = np.unique(part, return_index=True)[1]
    unfed = np.delete(first_bus, part[network.sources.bus])
    roots = np.r_[network.sources.bus, unfed]
    return trace(network, roots=roots)


def _fanned_out(layout: Layout) -> Layout:
    """Spread the buses at one spot, as in a substation, in a spiral so that each can be clicked."""
    order = np.lexsort(layout.xy.T)
    is_first = np.r_[True, np.diff(layout.xy[order], axis=0).any(axis=1)]
    places = np.arange(len(order))
    rank = places - np.maximum.accumulate(np.where(is_first, places, 0))
    if not rank.any():
        return layout
    offset = 0.2 * layout.pitch * np.sqrt(rank)[:, None] * _spokes(rank)
    return layout.moved(order, layout.xy[order] + offset)


def _spokes(count: Ints) -> Floats:
    """Return unit vectors, each a golden angle on from the last, so that none overlap."""
    return np.column_stack((np.cos(2.4 * count), np.sin(2.4 * count)))


def _filled(forest: Topology, xy: Floats, known: Flags) -> Floats:
    """Put each bus without coordinates beside a neighbour that has them."""
    if known.all():
        return xy
    step = (np.ptp(xy[known], axis=0).max() or 1) / np.sqrt(len(xy)) / 4
    offset = step * _spokes(np.arange(len(xy)))
    corner, known = xy[known].min(axis=0), known.copy()
    for bus in forest.order[::-1].tolist():
        if (above := forest.parent[bus]) >= 0 and known[bus] and not known[above]:
            xy[above], known[above] = xy[bus] + offset[above], True
    for bus in forest.order[~known[forest.order]].tolist():
        xy[bus] = (xy[forest.parent[bus]] if forest.parent[bus] >= 0 else corner) + offset[bus]
    return xy
