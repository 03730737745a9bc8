"""Where each device and fault lies on the normal tree, by the places of `Runs`."""

import numpy as np

from core.network.model import Flags, Ints
from core.network.schema import AT_BOTH, AT_TO
from core.reliability_indices.problem import Problem


class Layout:
    """What a closed branch or device feeds is the places from its `first` up to its `end`.

    Those that feed nothing have an empty range.
    """

    def __init__(self, problem: Problem, movable: Flags) -> None:
        network, tree = problem.network, problem.tree
        branches, devices = network.branches, network.devices
        self.tree, fed = tree, np.flatnonzero(tree.parent_branch >= 0)
        self.first, self.end = np.zeros((2, len(branches)), np.int64)
        self.first[tree.parent_branch[fed]] = tree.position[fed]
        self.end[tree.parent_branch[fed]] = tree.position[fed] + tree.size[fed]
        #: By branch: the places of its two ends; -1 for a bus that is dark.
        self.ends = tree.position[np.c_[branches.from_bus, branches.to_bus]]
        self.branch = devices.branch
        self.ties = np.flatnonzero(~devices.closed & movable)
        self._buses = len(network.buses)
        is_downhill = (self.ends[:, 1] == self.first)[devices.branch]
        #: By device: whether it stands at its branch's lower end alone.
        self._is_low = (devices.end != AT_BOTH) & ((devices.end == AT_TO) == is_downhill)

    def place_of(self, nodes: Ints) -> Ints:
        """Of a bus, or of the lower end of a branch."""
        rows = (nodes - self._buses).clip(0)
        of_branch = np.where(self.end[rows] > 0, self.first[rows], self.ends[rows].max(axis=1))
        is_bus = nodes < self._buses
        return np.where(is_bus, self.tree.position[nodes * is_bus], of_branch)

    def above(self, place: int) -> Flags:
        """The branches on the way from the source to a place."""
        return (self.first <= place) & (place < self.end)

    def devices_above(self, node: int) -> Flags:
        above = self.above(int(self.place_of(np.array([node]))[0]))[self.branch]
        return above & ~(self._is_low & (self.branch == node - self._buses))
