"""What one fault's plan leaves dark, and how much of it a tie could bring back.

The bounds come from the topology alone, and no plan can beat them. The estimates come from the
plan's own power flow, made linear. They only decide what the planner is asked about first.
"""

from functools import cached_property

import numpy as np

from core.errors import FlowError, LoopError
from core.network.graph import label_nodes
from core.network.model import Flags, Floats, Ints
from core.network.topology import components, trace
from core.reinforcement.baseline import Baseline
from core.reinforcement.replanning import with_moved
from core.reinforcement.sites import Sites
from core.reinforcement.trees import along_paths, over_subtrees
from core.restoration.rules import usable_switches, with_a_path

#: Moving healthy load to make room takes switches in the right places, so only this share of the
#: room is counted on.
MOVE_SHARE = 0.5
LEAST_KVA = 1e-6


def _least_of_phases(limit: Floats, value: Floats, sign: int) -> Floats:
    """Return by how much a value may rise (1) or fall (-1) in its worst phase."""
    left = sign * (limit.reshape(len(limit), -1) - value.reshape(len(value), -1))
    return np.where(np.isnan(left), np.inf, left).min(axis=1).clip(0)


class Gap:
    """Arrays are by bus, unless they say otherwise. Loads are in kVA.

    An *area* is a set of dark buses that switches could join.
    """

    def __init__(self, base: Baseline, case: int) -> None:
        self.base, self.lines, self.case = base, base.lines, case
        self.outage = outage = base.heaviest.with_faults(base.cases[case].faults)
        self.network = network = outage.network
        self.usable = usable_switches(outage)
        self.worth = network.buses.priority * outage.size_kva
        lost = self.worth * outage.lost_share(outage.flow(outage.isolated))
        self._has_path = with_a_path(outage, base.options)
        self._piece = components(
            network, outage.isolated.closed | self.usable[network.devices.branch]
        )
        self._cut_off = np.bincount(self._piece, lost * ~self._has_path)[self._piece]
        #: The dark load that has a path, and so stays dark for a limit or a cost.
        self.blocked_kva = max(float(base.dark_kva[case] - lost @ ~self._has_path), 0.0)
        self._read_flow()
        self._find_areas()

    def _read_flow(self) -> None:
        outage, network, lines = self.outage, self.network, self.lines
        try:
            flow = outage.flow(state := with_moved(outage, self.base.planned[self.case].moved))
        except (FlowError, LoopError):  # The plan leans on shedding or on generators.
            flow = outage.flow(state := outage.isolated)
        self.tree, self.live = trace(network, state.closed), flow.supplied
        self.is_open = self.usable & ~network.devices.all_on_branch(state.closed)
        limits, phases = outage.limits, flow.phases
        v_pu, i_a = (phases.judged_pu, phases.i_a) if phases else (flow.v_pu, flow.i_a)
        #: By branch, as are the next two.
        self.flow_kva = flow.i_a * lines.kva_per_a
        self.spare_kva = _least_of_phases(limits.most_a, i_a, 1) * lines.kva_per_a
        self.new_spare_kva = np.fmax(self.spare_kva, (lines.new_a - flow.i_a) * lines.kva_per_a)
        self.margin_pu = _least_of_phases(limits.v_min_pu, v_pu, -1)
        self.lowest_pu = limits.v_min_pu.reshape(len(v_pu), -1).min(axis=1)
        self.v_pu = np.nan_to_num(flow.v_pu)
        self.source_kva = np.full(len(v_pu), np.inf)
        self.source_kva[network.sources.bus] = (limits.source_kva - abs(flow.source_kva)).clip(0)
        #: As the tree's, but a regulator makes up for the drop above it and so counts as a root.
        self.unregulated = np.where(
            np.isin(self.tree.edge, network.regulator_branch), -1, self.tree.parent
        )
        self.drop = along_paths(self.unregulated, np.r_[lines.drop, 0][self.tree.edge], np.add)

    def _find_areas(self) -> None:
        outage, branches = self.outage, self.network.branches
        start, end = branches.from_bus, branches.to_bus
        self.dark = dark = outage.isolation.affected & ~self.live
        #: By branch.
        self.in_area = dark[start] & dark[end] & (self.usable | branches.closed)
        self.area = label_nodes(len(dark), start[self.in_area], end[self.in_area])
        self.load_kva, zone = abs(outage.load_kva), self.base.feeders.zone[: len(dark)]
        self.area_kva = np.bincount(self.area, self.load_kva * dark)[self.area]
        worth = np.bincount(self.area, self.worth * dark)[self.area]
        self.worth_per_kva = worth / self.area_kva.clip(LEAST_KVA)
        #: No switch parts a zone, so it comes back whole or not at all.
        self.zone_kva = np.bincount(zone, self.load_kva)[zone]

    def _room(self, spare_kva: Floats, by_voltage: bool) -> Floats:
        own = np.minimum(np.r_[spare_kva, np.inf][self.tree.edge], self.source_kva)
        if by_voltage:
            margin_pu = over_subtrees(self.unregulated, self.margin_pu, np.minimum)
            own = np.minimum(own, (margin_pu + 1e-9) / self.drop.clip(1e-15))
        return np.where(self.live, along_paths(self.tree.parent, own, np.minimum), 0.0)

    @cached_property
    def room_kva(self) -> Floats:
        """How much more a live bus can give."""
        return self._room(self.spare_kva, True)

    @cached_property
    def _dark_parent(self) -> Ints:
        tree = self.lines.tree
        return np.where(np.r_[self.in_area, False][tree.edge], tree.parent, -1)

    def _takes(self, spare_kva: Floats) -> Floats:
        """Return how much dark load can be fed from each dark bus, up through the lines above."""
        parent, edge = self._dark_parent, self.lines.tree.edge
        below_kva = over_subtrees(parent, self.load_kva * self.dark, np.add)
        phases = np.r_[self.lines.phases, 3][edge]
        upwards_kva = np.where(phases < phases[parent], 0, np.r_[spare_kva, 0][edge])
        own = np.where(parent >= 0, below_kva + upwards_kva, self.area_kva)
        return np.asarray(along_paths(parent, own, np.minimum))

    @cached_property
    def entries(self) -> list[tuple[int, int, int]]:
        """Each open switch from a live bus: its branch, that bus, and the bus beyond it."""
        branches, rows = self.network.branches, np.flatnonzero(self.is_open)
        one, other = branches.from_bus[rows], branches.to_bus[rows]
        both = np.r_[np.c_[rows, one, other], np.c_[rows, other, one]]
        is_fit = self.live[both[:, 1]] & self.lines.medium[both[:, 1]]
        return [(row, here, there) for row, here, there in both[is_fit].tolist()]

    @cached_property
    def bottleneck(self) -> Ints:
        """The bus just below what sets a live bus's room."""
        parent, room = self.tree.parent, self.room_kva
        is_top = (parent < 0) | (room < room[parent])
        tops = np.where(is_top, np.arange(len(room)), -1)
        return np.asarray(along_paths(np.where(is_top, -1, parent), tops, np.maximum))

    @cached_property
    def relief(self) -> tuple[Floats, Ints]:
        """The dark load that waits behind a bottleneck above each live bus, and that bottleneck."""
        waiting, takes = np.zeros(len(self.live)), self._takes(self.spare_kva)
        for row, here, there in self.entries:
            kva = min(takes[there], self.spare_kva[row]) * self.worth_per_kva[there]
            waiting[self.bottleneck[here]] = max(waiting[self.bottleneck[here]], kva)
        most = along_paths(self.tree.parent, waiting, np.maximum)
        tops = np.where((waiting > 0) & (waiting == most), np.arange(len(most)), -1)
        return most, along_paths(np.where(tops < 0, self.tree.parent, -1), tops, np.maximum)

    def new_paths_kva(self, sites: Sites) -> Floats:
        """By tie: the dark load to which it gives a path for the first time."""
        start, end = sites.start, sites.end
        path, cut_off = self._has_path, self._cut_off
        return np.asarray(path[start] * cut_off[end] + path[end] * cut_off[start])

    def estimates_kva(self, sites: Sites) -> tuple[Floats, Floats]:
        """By tie: what it is likely to bring back, and the most with any reconductoring."""
        edge, parent = self.tree.edge, self.tree.parent
        takes, new_takes = self._takes(self.spare_kva), self._takes(self.new_spare_kva)
        new_room = self._room(self.new_spare_kva, False)
        # The load lies all along the way up to the top of its area, and so at half its length.
        own_drop = np.r_[self.lines.drop, 0][self.lines.tree.edge] * (self._dark_parent >= 0)
        dark_drop = along_paths(self._dark_parent, own_drop, np.add) / 2
        turned_kva = np.r_[self.spare_kva + 2 * self.flow_kva, np.inf][edge]
        gives_up = np.minimum(along_paths(parent, turned_kva, np.minimum), self.relief[0])
        likely, most = np.zeros((2, len(sites.ties)))
        for here, there, has_phases in (
            (sites.start, sites.end, sites.feeds_end),
            (sites.end, sites.start, sites.feeds_start),
        ):
            drop = self.drop[here] + sites.drop + dark_drop[there]
            by_voltage = (self.v_pu[here] - self.lowest_pu[there]).clip(0) / drop.clip(1e-15)
            room = np.minimum.reduce([self.room_kva[here], sites.most_kva, by_voltage])
            for found, given, taken in ((likely, room, takes), (most, new_room[here], new_takes)):
                fed = np.minimum(given, taken[there]) * (given >= self.zone_kva[there])
                more = np.minimum(given, 1e12) - np.minimum(self.room_kva[there], 1e12)
                moved = MOVE_SHARE * np.minimum(more.clip(0), gives_up[there])
                kva = np.maximum(fed * self.worth_per_kva[there], moved) * has_phases
                np.maximum(found, kva, out=found)
            # The tie may also lead on from an area that reconductoring brings back.
            leads_on = (
                self.dark[here] & self._has_path[here] & (self.area[here] != self.area[there])
            )
            beyond_kva = new_takes[there] * self.worth_per_kva[there] * leads_on * has_phases
            np.maximum(most, beyond_kva, out=most)
        return likely, most

    def taken_over(self, bus: int) -> tuple[Flags, float, float]:
        """Return what a tie that ends at this bus could feed, and what that would be worth.

        That is the branches, the most kVA that it would help to take, and the worth of each kVA.
        """
        if self.dark[bus]:
            return self.in_area, float(self.area_kva[bus]), float(self.worth_per_kva[bus])
        waiting, top = self.relief
        rows = np.zeros(len(self.in_area), bool)
        if not waiting[bus]:
            return rows, 0.0, 0.0
        rows[self.tree.edge[self.tree.subtree(top[bus])[1:]]] = True
        return rows, float(waiting[bus]), MOVE_SHARE
