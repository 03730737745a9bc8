"""Which conductor joins which, in a network with per-phase data.

Phase k of bus b is node `3 * b + k - 1`. Neutrals follow all the phases, and ground is -1.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from core.network.cells import PHASE_NODES, Pair, read_nodes, read_pairs
from core.network.columns import Flags, Ints
from core.network.graph import label_nodes
from core.network.schema import PHASE_SETS
from core.network.tables import NetworkTables
from core.text import tr

GROUND = -1
_NODES_OF_SET = [read_nodes(" ".join(phases)) for phases in PHASE_SETS]


class Wiring:
    """`wires` are rows of a branch and the two nodes that one of its conductors joins.

    `coils` are rows of a winding, its core and two nodes.
    """

    def __init__(self, network: NetworkTables) -> None:
        self.network, self.phase_nodes = network, 3 * len(network.buses)
        self._neutrals: dict[Pair, int] = {}
        branches, lines, windings = network.branches, network.phase_lines, network.phase_windings
        #: The branches that have no rows in the per-phase tables.
        self.plain = np.ones(len(branches), bool)
        self.plain[lines.branch] = self.plain[windings.branch] = False
        start, end = branches.from_bus.tolist(), branches.to_bus.tolist()
        wires = [
            (row, 3 * start[row] + node - 1, 3 * end[row] + node - 1)
            for row in np.flatnonzero(self.plain).tolist()
            for node in _NODES_OF_SET[branches.phases[row]]
        ]
        #: By line: the nodes at each of its two ends.
        self.line_nodes: list[tuple[list[int], list[int]]] = []
        for row, branch in enumerate(lines.branch.tolist()):
            near = read_nodes(lines.from_nodes[row])
            far = read_nodes(lines.to_nodes[row]) or near
            ends = self.nodes(start[branch], near), self.nodes(end[branch], far)
            self.line_nodes.append(ends)
            cut = read_nodes(lines.open_from[row]), read_nodes(lines.open_to[row])
            wires += [
                (branch, a, b)
                for a, b, one, other in zip(*ends, near, far, strict=True)
                if one not in cut[0] and other not in cut[1]
            ]
        self.wires: Ints = np.array(wires, np.int64).reshape(-1, 3)

        coils, cores = [], 0
        for rows in windings.units().values():
            for row in rows:
                pairs = self.pairs(int(windings.bus[row]), windings.nodes[row])
                coils += [(row, cores + at, a, b) for at, (a, b) in enumerate(pairs)]
            cores += len(pairs)
        self.coils: Ints = np.array(coils, np.int64).reshape(-1, 4)

        sources = network.sources
        self.source_nodes = [
            self.nodes(bus, read_nodes(text) or PHASE_NODES)
            for bus, text in zip(sources.bus.tolist(), sources.nodes, strict=True)
        ]
        #: By table and row.
        self.across: dict[str, list[list[Pair]]] = {}
        for name in ("phase_loads", "phase_shunts", "generators"):
            table = getattr(network, name)
            self.across[name] = list(map(self.pairs, table.bus.tolist(), table.nodes))
        self.count = self.phase_nodes + len(self._neutrals)

    def nodes(self, bus: int, numbers: Iterable[int]) -> list[int]:
        return [self._node(bus, number) for number in numbers]

    def pairs(self, bus: int, text: str) -> list[Pair]:
        return [(self._node(bus, a), self._node(bus, b)) for a, b in read_pairs(text)]

    def known(self, bus: int, number: int) -> int:
        """A node, or ground if nothing is connected to it."""
        is_neutral = number > 3
        return self._neutrals.get((bus, number), GROUND) if is_neutral else self._node(bus, number)

    def number(self, node: int) -> int:
        """The conductor's number at its bus."""
        if node >= self.phase_nodes:
            return list(self._neutrals)[node - self.phase_nodes][1]
        return int(node % 3 + 1) if node != GROUND else 0

    def _node(self, bus: int, number: int) -> int:
        if number > 3:
            return self._neutrals.setdefault((bus, number), self.phase_nodes + len(self._neutrals))
        return 3 * bus + number - 1 if number else GROUND

    def is_phase(self, nodes: Ints) -> Flags:
        return (nodes >= 0) & (nodes < self.phase_nodes)

    @cached_property
    def bus_of(self) -> Ints:
        """By node."""
        neutrals = np.array([bus for bus, _ in self._neutrals], np.int64)
        return np.r_[np.arange(self.phase_nodes) // 3, neutrals]

    @cached_property
    def coil_pairs(self) -> Ints:
        """Rows of two coils on one core, each way round."""
        order = np.argsort(self.coils[:, 1], kind="stable")
        core, found = self.coils[order, 1], [np.zeros((0, 2), np.int64)]
        for gap in range(1, np.bincount(core).max(initial=0)):
            pairs = np.c_[order[:-gap], order[gap:]][core[:-gap] == core[gap:]]
            found += [pairs, pairs[:, ::-1]]
        return np.concatenate(found)

    @cached_property
    def strands(self) -> Ints:
        """As `wires`, for phases alone, and through transformers from coil to coil."""
        windings, coils = self.network.phase_windings, self.coils
        hot = np.where(self.is_phase(coils[:, 2]), coils[:, 2], coils[:, 3])
        branch = windings.branch[coils[:, 0]]
        is_near = windings.bus[coils[:, 0]] == self.network.branches.from_bus[branch]
        one, other = self.coil_pairs[
            is_near[self.coil_pairs[:, 0]] > is_near[self.coil_pairs[:, 1]]
        ].T
        strands = np.r_[self.wires, np.c_[branch[one], hot[one], hot[other]]]
        return np.unique(strands[self.is_phase(strands[:, 1:]).all(axis=1)], axis=0)

    @cached_property
    def carried(self) -> Flags:
        """By branch and phase: whether it has that phase at its from end."""
        windings, found = self.network.phase_windings, np.zeros((len(self.plain), 3), bool)
        branch = windings.branch[self.coils[:, 0]]
        ends = np.r_[
            self.wires[:, :2], np.c_[branch, self.coils[:, 2]], np.c_[branch, self.coils[:, 3]]
        ]
        row, node = ends[ends[:, 1] // 3 == self.network.branches.from_bus[ends[:, 0]]].T
        found[row, node % 3] = True
        return found

    def loops(self, carrying: Flags, candidates: Ints, roots: Ints) -> Ints:
        """Of the branches that close a loop of buses, those that close one in some phase too."""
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
        """By node: the phase (0 to 2) of a source that it follows in the normal state, or -1."""
        _, near, far = self.strands[self.network.branches.closed[self.strands[:, 0]]].T
        label = label_nodes(self.count, near, far)
        phase = np.full(self.count, -1)
        phase[label[self._root_phases]] = self._root_phases % 3
        return phase[label]

    def live_phases(self, carrying: Flags, roots: Ints) -> Flags:
        """By bus and phase: whether these branches join it to one of these buses."""
        _, near, far = self.strands[carrying[self.strands[:, 0]]].T
        label = label_nodes(self.phase_nodes, near, far).reshape(-1, 3)
        return np.isin(label, label[roots][self.present[roots]])

    @cached_property
    def crossed(self) -> Flags:
        """The open branches that would join unlike phases."""
        branch, near, far = self.strands.T
        one, other = self.source_phase[near], self.source_phase[far]
        unlike = np.where((one >= 0) & (other >= 0), one != other, near % 3 != far % 3)
        branches, found = self.network.branches, np.zeros(len(self.plain), bool)
        found[branch[unlike]] = True
        kv = self.network.buses.kv
        return found & ~branches.closed & (kv[branches.from_bus] == kv[branches.to_bus])

    @cached_property
    def present(self) -> Flags:
        """By bus and phase: those that it has in the normal state, or else any that reach it."""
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
        nodes = np.array([node for nodes in self.source_nodes for node in nodes], np.int64)
        return nodes[self.is_phase(nodes)]

    @cached_property
    def earthing(self) -> Ints:
        """By node, ground last: a label that is equal along wires, coils, sources and earths."""
        shunts = np.array([p for pairs in self.across["phase_shunts"] for p in pairs], np.int64)
        earths = shunts.reshape(-1, 2)[~self.is_phase(shunts).reshape(-1, 2).any(axis=1)]
        sources = np.c_[self._root_phases, np.full(len(self._root_phases), GROUND)]
        ends = np.r_[self.wires[:, 1:], self.coils[:, 2:], sources, earths]
        return label_nodes(self.count + 1, *(ends % (self.count + 1)).T)

    @cached_property
    def grounded(self) -> Flags:
        """By node, ground last: whether it has a path to ground."""
        return np.asarray(self.earthing == self.earthing[GROUND])

    @cached_property
    def reference(self) -> Ints:
        """By phase node: what its voltage is judged against.

        That is ground, or the bus's neutral, or the next phase where nothing grounds the system.
        """
        nodes = np.arange(self.phase_nodes)
        reference = np.full(self.phase_nodes, GROUND)
        for (bus, number), node in self._neutrals.items():
            if number == 4 and self.grounded[node]:
                reference[3 * bus : 3 * bus + 3] = node
        present = self.present.ravel()
        for gap in (2, 1):
            other = nodes - nodes % 3 + (nodes + gap) % 3
            floats = ~self.grounded[nodes] & present[other]
            reference[floats] = other[floats]
        return reference

    def floating(self) -> list[str]:
        """A sentence for each transformer that leaves voltages to ground undefined."""
        windings, loads, found = self.network.phase_windings, self.network.phase_loads, {}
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
        names = (*loads.id, *self.network.generators.id)
        for name, pairs in zip(
            names, self.across["phase_loads"] + self.across["generators"], strict=True
        ):
            for a, b in pairs if winding_of else ():
                if b == GROUND and (part := label[a]) in winding_of:
                    found[part] = tr(
                        "The winding '{id}' floats, but '{load}' returns through ground.",
                        id=windings.id[winding_of[part]],
                        load=name,
                    )
        return list(found.values())
