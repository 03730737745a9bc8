"""Which conductor joins which, in a network with per-phase data.

Phase k of bus b is node `3 * b + k - 1`. Neutrals follow all the phases, and ground is -1.
"""

from functools import cached_property
from typing import Any

import numpy as np

from core.network.cells import MOST_NODES, Pair, node_lists, pair_lists
from core.network.columns import Flags, Ints
from core.network.graph import label_nodes
from core.network.lists import Lists, distinct, unique_rows
from core.network.schema import PHASE_SETS
from core.network.tables import NetworkTables
from core.text import tr

GROUND = -1
_NODES_OF_SET = node_lists([" ".join(phases) for phases in PHASE_SETS])


class Wiring:
    """The conductors and coils of a network, as the nodes that they join.

    A row of `wires` is a branch and the two nodes that one of its conductors joins. A row of
    `coils` is a winding, its core and two nodes.
    """

    def __init__(self, network: NetworkTables) -> None:
        self.network, self.phase_nodes = network, 3 * len(network.buses)
        self._neutrals: dict[Pair, int] = {}
        branches, lines, windings = network.branches, network.phase_lines, network.phase_windings
        #: The branches that have no rows in the per-phase tables.
        self.plain = np.ones(len(branches), bool)
        self.plain[lines.branch] = self.plain[windings.branch] = False
        ends, plain = np.c_[branches.from_bus, branches.to_bus], np.flatnonzero(self.plain)
        phases = _NODES_OF_SET.take(branches.phases[plain])
        rows = plain[phases.rows]
        wires = np.c_[rows, 3 * ends[rows] + phases.values[:, None] - 1]

        near = node_lists(lines.from_nodes)
        far = node_lists([b or a for a, b in zip(lines.from_nodes, lines.to_nodes, strict=True)])
        line, numbers = near.rows, np.c_[near.values, far.values]
        #: These are the two nodes of each conductor, by line.
        self.conductors = Lists(near.first, self._nodes(ends[lines.branch[line]], numbers))
        is_whole = np.ones(len(line), bool)
        for number, cut in zip(
            numbers.T, map(node_lists, (lines.open_from, lines.open_to)), strict=True
        ):
            is_whole &= ~np.isin(MOST_NODES * line + number, MOST_NODES * cut.rows + cut.values)
        self.wires: Ints = np.r_[wires, np.c_[lines.branch[line], self.conductors.values][is_whole]]

        unit = distinct(windings.transformer)[1]
        rows, pairs = np.argsort(unit, kind="stable"), self._across(windings)
        cores = np.zeros(unit.max(initial=-1) + 1, np.int64)
        cores[unit] = pairs.sizes
        pairs = pairs.take(rows)
        rows, at = rows[pairs.rows], np.arange(len(pairs.values)) - pairs.first[pairs.rows]
        self.coils: Ints = np.c_[rows, (np.cumsum(cores) - cores)[unit[rows]] + at, pairs.values]

        sources = network.sources
        nodes = node_lists([text or "a b c" for text in sources.nodes])
        self.source_nodes = Lists(nodes.first, self._nodes(sources.bus[nodes.rows], nodes.values))
        #: These are the pairs of nodes that each element lies across, by table and row.
        self.across = {
            name: self._across(getattr(network, name))
            for name in ("phase_loads", "phase_shunts", "generators")
        }
        self.count = self.phase_nodes + len(self._neutrals)

    def _across(self, table: Any) -> Lists:
        pairs = pair_lists(table.nodes)
        return Lists(pairs.first, self._nodes(table.bus[pairs.rows, None], pairs.values))

    def _nodes(self, bus: Ints, number: Ints) -> Ints:
        """Return the nodes of these conductors. A neutral gets its node when it is first met."""
        nodes, is_neutral = np.where(number > 0, 3 * bus + number - 1, GROUND), number > 3
        buses = np.broadcast_to(bus, number.shape)[is_neutral]
        nodes[is_neutral] = [
            self._neutrals.setdefault(pair, self.phase_nodes + len(self._neutrals))
            for pair in zip(buses.tolist(), number[is_neutral].tolist(), strict=True)
        ]
        return nodes

    def known(self, bus: int, number: int) -> int:
        """Return the node of a conductor at a bus, or ground if nothing is connected to it."""
        if 0 < number <= 3:
            return 3 * bus + number - 1
        return self._neutrals.get((bus, number), GROUND)

    def number(self, node: int) -> int:
        """Return the conductor's number at its bus."""
        return self._numbers[node]

    @cached_property
    def _numbers(self) -> list[int]:
        return [*[1, 2, 3] * len(self.network.buses), *(n for _, n in self._neutrals), 0]

    def is_phase(self, nodes: Ints) -> Flags:
        return (nodes >= 0) & (nodes < self.phase_nodes)

    @cached_property
    def bus_of(self) -> Ints:
        """Return the bus of each node."""
        neutrals = np.array([bus for bus, _ in self._neutrals], np.int64)
        return np.r_[np.arange(self.phase_nodes) // 3, neutrals]

    @cached_property
    def coil_pairs(self) -> Ints:
        """Return a row for each two coils on one core, each way round."""
        order = np.argsort(self.coils[:, 1], kind="stable")
        core, found = self.coils[order, 1], [np.zeros((0, 2), np.int64)]
        for gap in range(1, np.bincount(core).max(initial=0)):
            pairs = np.c_[order[:-gap], order[gap:]][core[:-gap] == core[gap:]]
            found += [pairs, pairs[:, ::-1]]
        return np.concatenate(found)

    @cached_property
    def strands(self) -> Ints:
        """Return the `wires` between phases, and rows like them from coil to coil of each core."""
        windings, coils = self.network.phase_windings, self.coils
        hot = np.where(self.is_phase(coils[:, 2]), coils[:, 2], coils[:, 3])
        branch = windings.branch[coils[:, 0]]
        is_near = windings.bus[coils[:, 0]] == self.network.branches.from_bus[branch]
        one, other = self.coil_pairs[
            is_near[self.coil_pairs[:, 0]] > is_near[self.coil_pairs[:, 1]]
        ].T
        strands = np.r_[self.wires, np.c_[branch[one], hot[one], hot[other]]]
        return unique_rows(strands[self.is_phase(strands[:, 1:]).all(axis=1)])[0]

    @cached_property
    def carried(self) -> Flags:
        """Return, by branch and phase, whether the branch has that phase at its from end."""
        windings, found = self.network.phase_windings, np.zeros((len(self.plain), 3), bool)
        branch = windings.branch[self.coils[:, 0]]
        ends = np.r_[
            self.wires[:, :2], np.c_[branch, self.coils[:, 2]], np.c_[branch, self.coils[:, 3]]
        ]
        row, node = ends[ends[:, 1] // 3 == self.network.branches.from_bus[ends[:, 0]]].T
        found[row, node % 3] = True
        return found

    def loops(self, carrying: Flags, candidates: Ints, roots: Ints) -> Ints:
        """Return those of the branches that close a loop of buses that close one in a phase too."""
        branch, near, far = self.strands[carrying[self.strands[:, 0]]].T
        is_candidate = np.isin(branch, candidates)
        at_roots = (3 * roots[:, None] + np.arange(3)).ravel()
        tail = np.r_[near[~is_candidate], at_roots]
        head = np.r_[far[~is_candidate], np.full(len(at_roots), self.count)]
        label, found = label_nodes(self.count + 1, tail, head), []
        leader: dict[int, int] = {}

        def top(node: int) -> int:
            while node in leader:
                node = leader[node]
            return node

        for row, a, b in np.c_[branch, label[near], label[far]][is_candidate].tolist():
            if top(a) == top(b):
                found.append(row)
            else:
                leader[top(a)] = top(b)
        return np.unique(np.array(found, np.int64))

    @cached_property
    def source_phase(self) -> Ints:
        """Return the source's phase (0 to 2) that each node follows in the normal state, or -1."""
        _, near, far = self.strands[self.network.branches.closed[self.strands[:, 0]]].T
        label = label_nodes(self.count, near, far)
        phase = np.full(self.count, -1)
        phase[label[self._root_phases]] = self._root_phases % 3
        return phase[label]

    def live_phases(self, carrying: Flags, roots: Ints) -> Flags:
        """Return, by bus and phase, whether these branches join it to one of the `roots`."""
        _, near, far = self.strands[carrying[self.strands[:, 0]]].T
        label = label_nodes(self.phase_nodes, near, far).reshape(-1, 3)
        return np.isin(label, label[roots][self.present[roots]])

    @cached_property
    def crossed(self) -> Flags:
        """Return the open branches that would join unlike phases."""
        branch, near, far = self.strands.T
        one, other = self.source_phase[near], self.source_phase[far]
        unlike = np.where((one >= 0) & (other >= 0), one != other, near % 3 != far % 3)
        branches, found = self.network.branches, np.zeros(len(self.plain), bool)
        found[branch[unlike]] = True
        kv = self.network.buses.kv
        return found & ~branches.closed & (kv[branches.from_bus] == kv[branches.to_bus])

    @cached_property
    def present(self) -> Flags:
        """Return the phases that each bus has in the normal state, or else any that reach it."""
        closed, coils = self.network.branches.closed, self.coils
        one, other = self.coil_pairs.T
        branch = self.network.phase_windings.branch[coils[one, 0]]
        through = [np.c_[branch, coils[one, a], coils[other, b]] for a in (2, 3) for b in (2, 3)]
        joins = np.concatenate([self.wires, *through])
        joins = joins[self.is_phase(joins[:, 1:]).all(axis=1)]
        label = label_nodes(self.phase_nodes, *joins[closed[joins[:, 0]], 1:].T)
        found = np.isin(label, label[self._root_phases]).reshape(-1, 3)
        reached = np.bincount(joins[:, 1:].ravel(), minlength=self.phase_nodes).reshape(-1, 3) > 0
        for others in (reached, True):
            found |= others & ~found.any(axis=1, keepdims=True)
        return found

    @cached_property
    def _root_phases(self) -> Ints:
        nodes = self.source_nodes.values
        return nodes[self.is_phase(nodes)]

    @cached_property
    def earthing(self) -> Ints:
        """Return a label for each node, with ground last.

        It is equal along wires, coils, sources and earths.
        """
        return self._joined(np.r_[self.wires[:, 1:], self.coils[:, 2:]])

    def _joined(self, pairs: Ints) -> Ints:
        shunts = self.across["phase_shunts"].values
        earths = shunts[~self.is_phase(shunts).any(axis=1)]
        sources = np.c_[self._root_phases, np.full(len(self._root_phases), GROUND)]
        ends = np.r_[pairs, sources, earths]
        return label_nodes(self.count + 1, *(ends % (self.count + 1)).T)

    @cached_property
    def grounded(self) -> Flags:
        """Return whether each node has a path to ground. Ground itself comes last."""
        return np.asarray(self.earthing == self.earthing[GROUND])

    @cached_property
    def reference(self) -> Ints:
        """Return the node against which each phase node's voltage is judged.

        That is ground, or the bus's neutral if that is earthed, or the next phase where nothing
        grounds the system. A star point that only coils join to the rest is no neutral.
        """
        nodes = np.arange(self.phase_nodes)
        reference = np.full(self.phase_nodes, GROUND)
        label = self._joined(self.wires[:, 1:])
        for (bus, number), node in self._neutrals.items():
            if number == 4 and label[node] == label[GROUND]:
                reference[3 * bus : 3 * bus + 3] = node
        present = self.present.ravel()
        for gap in (2, 1):
            other = nodes - nodes % 3 + (nodes + gap) % 3
            floats = ~self.grounded[nodes] & present[other]
            reference[floats] = other[floats]
        return reference

    def floating(self) -> list[str]:
        """Return a sentence for each transformer that leaves voltages to ground undefined."""
        windings, found = self.network.phase_windings, {}
        loose = self.coils[~self.grounded[self.coils[:, 2]]]
        label = self.earthing
        winding_of = dict(zip(label[loose[::-1, 2]].tolist(), loose[::-1, 0].tolist(), strict=True))
        held = {label[a] for row, _, a, _ in loose.tolist() if windings.ground_ppm[row]}
        for part, row in winding_of.items():
            if part not in held:
                found[part] = tr(
                    "The winding '{id}' floats: nothing gives it a path to ground.",
                    id=windings.id[row],
                )
        for table in ("phase_loads", "generators") if winding_of else ():
            pairs, names = self.across[table], getattr(self.network, table).id
            for row, a, b in np.c_[pairs.rows, pairs.values].tolist():
                if b == GROUND and (part := label[a]) in winding_of:
                    found[part] = tr(
                        "The winding '{id}' floats, but '{load}' returns through ground.",
                        id=windings.id[winding_of[part]],
                        load=names[row],
                    )
        return list(found.values())
