"""Find the edits that would break the new network, close a loop in it, or leave load dark."""

from collections.abc import Callable, Sequence

import numpy as np

from core.edits.edit import Edit
from core.edits.plain import Plain
from core.network.model import Flags, Network
from core.network.table_reader import Problem
from core.network.topology import components, meshes
from core.text import listing, tr

#: The cells that decide what is joined to what.
_JOINING = ("state", "from_bus", "to_bus", "branch", "switch")


def blamed_for_problems(
    problems: Sequence[Problem], tables: Plain, steps: Sequence[Sequence[Edit]]
) -> dict[int, str]:
    """Return a reason for each edit, by its place in `steps`, that wrote a cell with a problem."""
    writers = {
        (step.table, step.key, step.column): at for at, own in enumerate(steps) for step in own
    }
    blamed: dict[int, str] = {}
    for problem in problems:
        if problem.row is not None and problem.table in tables:
            row = problem.table, tables[problem.table].keys[problem.row]
            at = writers.get((*row, problem.column or ""), writers.get((*row, "")))
            if at is not None:
                blamed.setdefault(at, unsound(problem))
    return blamed


def unsound(problem: Problem) -> str:
    return tr("With it the new tables would have a mistake: {cause}", cause=problem.cause)


class Supply:
    """The loops and the dark load that the new data, or the user's own study, have already.

    Those are no reason to hold an edit back. `key_now` gives the new id of a row of the study.
    """

    def __init__(
        self, new: Network, mine: Network, key_now: Callable[[str, str], str | None]
    ) -> None:
        self.new = new
        (looped, dark), (own_looped, own_dark) = _faults(new), _faults(mine)
        self._looped = {*looped, *(key_now("branches", name) for name in own_looped)}
        #: By bus: the most phases that it lacks.
        self._dark: dict[str | None, int] = {key_now("buses", k): n for k, n in own_dark.items()}
        self._dark |= {bus: max(count, self._dark.get(bus, 0)) for bus, count in dark.items()}
        self._loop_count = len(meshes(new).loop_branches) + len(meshes(mine).loop_branches)

    def blamed(self, network: Network, steps: Sequence[Sequence[Edit]]) -> dict[int, str]:
        """Return one edit to hold back, with the reason. Without it the others may be sound."""
        looped, dark = _faults(network)
        joins = [
            (at, step, branch)
            for at, own in enumerate(steps)
            for step in own
            for branch in self._branches(step, network)
        ]
        sources = [(at, s) for at, own in enumerate(steps) for s in own if s.table == "sources"]
        if new_loops := set(looped) - self._looped:
            text = tr(
                "It would close a loop in the new network, through {names}.",
                names=listing((name for name in looped if name in new_loops), 6),
            )
            closing = [at for at, _, branch in joins if branch in new_loops]
            if len(meshes(network).loop_branches) > self._loop_count:
                closing += [at for at, _, branch in joins if branch in looped]
                closing += [at for at, step in sources if step.kind == "add"]
            if closing:
                return {closing[0]: text}
        loaded = network.buses.ids(_has_load(network))
        if not (lost := [bus for bus in loaded if dark.get(bus, 0) > self._dark.get(bus, 0)]):
            return {}
        text = tr("It would leave load without supply, at buses {names}.", names=listing(lost, 6))
        cut_off = _dead_around(network, lost)
        opening = [at for at, _, branch in joins if self._borders(branch, network, cut_off)]
        opening += [at for at, step in sources if step.kind == "remove" and step.key in cut_off]
        opening += [
            at for at, own in enumerate(steps) for s in own if s.table == "buses" and s.key in lost
            if s.kind == "add" or s.column in ("p_kw", "q_kvar", "customers")
        ]  # fmt: skip
        return {opening[0]: text} if opening else {}

    def _branches(self, step: Edit, network: Network) -> set[str]:
        """Return the branches that a step opens, closes or moves."""
        if step.kind == "rename" or (step.kind == "cell" and step.column not in _JOINING):
            return set()
        if step.table == "branches":
            return {step.key}
        return {
            each.branches.id[each.switches.branch[each.switches.index[step.key]]]
            for each in (self.new, network)
            if step.table == "switches" and step.key in each.switches.index
        }

    def _borders(self, branch: str, network: Network, dead: set[str]) -> bool:
        """Whether it carried power to these buses in the new data, and no longer does."""
        was, now = _closed_ends(self.new, branch), _closed_ends(network, branch)
        return was != now and bool(was & dead)


def _closed_ends(network: Network, branch: str) -> set[str]:
    branches, row = network.branches, network.branches.index.get(branch)
    if row is None or branches.state[row]:
        return set()
    return set(network.buses.ids([branches.from_bus[row], branches.to_bus[row]]))


def _dead_around(network: Network, buses: list[str]) -> set[str]:
    label = components(network, network.devices.closed)
    return set(network.buses.ids(np.isin(label, label[network.bus_rows(buses, "")])))


def _faults(network: Network) -> tuple[list[str], dict[str, int]]:
    """Return the branches that lie on loops, and how many phases each bus lacks.

    A bus that has neither load nor supply is left out.
    """
    tree, buses = meshes(network), network.buses
    looped = dict.fromkeys(row for each in tree.loop_branches for row in tree.loop(each))
    lacking = 3 - network.wiring.present.sum(axis=1) if network.per_phase else 0
    lacking = np.where(tree.supplied, lacking, 3 * _has_load(network))
    rows = np.flatnonzero(lacking)
    dark = dict(zip(buses.ids(rows), lacking[rows].tolist(), strict=True))
    return network.branches.ids(looped), dark


def _has_load(network: Network) -> Flags:
    buses = network.buses
    return (buses.p_kw != 0) | (buses.q_kvar != 0) | (buses.customers > 0)
