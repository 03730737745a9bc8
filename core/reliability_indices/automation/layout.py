"""Says where each device and fault lies on the normal tree, by the positions that `Runs` use."""

import numpy as np

from core.network.model import Flags, Ints
from core.network.schema import AT_BOTH, AT_TO
from core.reliability_indices.problem import Problem


class TreePositions:
    """A closed branch feeds the buses at the positions from its `first` up to its `end`.

    A branch that feeds nothing has an empty range.
    """

    def __init__(self, problem: Problem, movable: Flags) -> None:
        network, tree = problem.network, problem.tree
        branches, devices = network.branches, network.devices
        self.tree, fed = tree, np.flatnonzero(tree.parent_branch >= 0)
        self.first, self.end = np.zeros((2, len(branches)), np.int64)
        self.first[tree.parent_branch[fed]] = tree.position[fed]
        self.end[tree.parent_branch[fed]] = tree.position[fed] + tree.size[fed]
        #: By branch: the positions of its two ends, or -1 for a bus that is dark.
        self.ends = tree.position[np.c_[branches.from_bus, branches.to_bus]]
        self.branch = devices.branch
        self.ties = np.flatnonzero(~devices.closed & movable)
        self._buses = len(network.buses)
        is_downhill = (self.ends[:, 1] == self.first)[devices.branch]
        #: By device: whether it stands at its branch's lower end alone.
        self._is_low = (devices.end != AT_BOTH) & ((devices.end == AT_TO) == is_downhill)

    def position_of(self, nodes: Ints) -> Ints:
        """Return the position of each bus, or of each branch's lower end."""
        rows = (nodes - self._buses).clip(0)
        of_branch = np.where(self.end[rows] > 0, self.first[rows], self.ends[rows].max(axis=1))
        is_bus = nodes < self._buses
        return np.where(is_bus, self.tree.position[nodes * is_bus], of_branch)

    def above(self, position: int) -> Flags:
        """Flag the branches on the way from the source to a position."""
        return (self.first <= position) & (position < self.end)

    def devices_above(self, node: int) -> Flags:
        """Flag the devices between the source and a faulted bus or branch."""
        above = self.above(int(self.position_of(np.array([node]))[0]))[self.branch]
        return above & ~(self._is_low & (self.branch == node - self._buses))
