"""The lines of each run, merged into the one of them that has the lowest rating."""

from dataclasses import replace

import numpy as np

from core.folding.rows import extended
from core.folding.skeleton import Skeleton
from core.network.cells import matrix_text, nodes_text, read_matrices, read_nodes
from core.network.model import Complexes, Floats, Ints, Network
from core.network.phase_tables import PhaseLines
from core.network.tables import Branches
from core.powerflow.phases.ports import plain_ohms

_SUMMED = ("r_ohm", "x_ohm", "b_us", "g_us")


class Runs:
    """`leaders` are the branches that stand for the runs, and `members` all the lines of these."""

    def __init__(self, network: Network, skeleton: Skeleton) -> None:
        self.network, runs, max_a = network, skeleton.runs, network.branches.max_a
        self.members = np.array([row for *_, lines in runs for row in lines], np.int64)
        self._run = np.repeat(np.arange(len(runs)), [len(lines) for *_, lines in runs])
        self.leaders = np.array([lines[max_a[lines].argmin()] for *_, lines in runs], np.int64)
        self._ends = np.array([run[:2] for run in runs], np.int64).reshape(-1, 2)

    @property
    def leader_of(self) -> Ints:
        """By member."""
        return np.asarray(self.leaders[self._run])

    def branches(self) -> Branches:
        """The whole table, in which each leader spans its run."""
        old = self.network.branches
        new = {name: getattr(old, name).copy() for name in ("from_bus", "to_bus", *_SUMMED)}
        new["from_bus"][self.leaders], new["to_bus"][self.leaders] = self._ends.T
        for name in _SUMMED:
            new[name][self.leaders] = np.bincount(self._run, getattr(old, name)[self.members])
        new["emergency_a"] = old.emergency_a.copy()
        new["emergency_a"][self.leaders] = np.inf
        np.minimum.at(new["emergency_a"], self.leader_of, self.network.emergency_a[self.members])
        return replace(old, **new)

    def lines(self, kept: PhaseLines, number: Ints) -> PhaseLines:
        """Add a row for each run. `number` is each branch's new row."""
        z_ohm = np.zeros((len(self.leaders), 3, 3), np.complex128)
        b_us = np.zeros(z_ohm.shape)
        for total, parts in zip((z_ohm, b_us), self._matrices(), strict=True):
            np.add.at(total, self._run, parts)
        new, carried = [], self.network.wiring.carried
        for at, row in enumerate(self.leaders.tolist()):
            phases = np.flatnonzero(carried[row])
            z, b = (each[at][phases][:, phases] for each in (z_ohm, b_us))
            cells = {"r_ohm": z.real, "x_ohm": z.imag, "b_us": b}
            new.append(
                {name: matrix_text(matrix.tolist()) for name, matrix in cells.items()}
                | {"branch": number[row], "from_nodes": nodes_text((phases + 1).tolist())}
            )
        return extended(kept, new)

    def _matrices(self) -> tuple[Complexes, Floats]:
        """By member, phase and phase: its impedance and its charging."""
        branches, lines = self.network.branches, self.network.phase_lines
        z_ohm = plain_ohms(branches, self.members, 3)
        b_us = branches.b_us[self.members, None, None] * np.eye(3)
        line = np.full(len(branches), -1)
        line[lines.branch] = np.arange(len(lines))
        rows = line[self.members]
        nodes = np.array([*lines.from_nodes, ""])[rows]
        for text in set(nodes[rows >= 0].tolist()):
            at, phases = np.flatnonzero(nodes == text), np.array(read_nodes(text)) - 1
            r, x, b = (
                read_matrices((column[row] for row in rows[at].tolist()), len(phases))
                for column in (lines.r_ohm, lines.x_ohm, lines.b_us)
            )
            cells = np.ix_(at, phases, phases)
            z_ohm[cells], b_us[cells] = r + 1j * x, b
        return z_ohm, b_us
