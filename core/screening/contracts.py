"""What a plan would lose without one of the contracts that it uses."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from core.network.state import State
from core.restoration.dispatch import holds
from core.restoration.estimate.estimate import Estimate
from core.restoration.options import CostOptions
from core.restoration.planner.outline import Outline
from core.restoration.search.annealing import Annealing
from core.restoration.search.kernels.archive import CHEAPEST
from core.restoration.search.sections import Sections
from core.restoration.search.workspace import Workspace
from core.screening.outcome import Saving

SECTIONS_TRIED = 12
#: A quick search that starts from a mended plan stops after so many steps.
QUICK_STEPS = 2


class WithoutContract:
    """The search for the cheapest state that does not shed at the bus in `row`.

    It starts from the plan, mended, so that the two differ by the contract and not by luck.
    """

    def __init__(self, estimate: Estimate, options: CostOptions, plan: Outline, row: int) -> None:
        self._options, self._plan, self._bus = options, plan, estimate.real.network.buses.id[row]
        row, sheddable = int(estimate.host[row]), estimate.sheddable.copy()
        sheddable[row] = False
        self._work = Workspace(replace(estimate, sheddable=sheddable), options)
        outage, state = self._work.outage, estimate.reduce(plan.state)
        trials = _with_a_section_dark(estimate, state.changed("shed", row, False), row)
        self._mended = next((state for state in trials if holds(outage, state)), None)
        if self._mended:
            self._work.take_in(self._mended)

    def search(self, quick: bool) -> Iterator[float]:
        steps = Annealing(self._work, self._options, True).steps()
        return islice(steps, QUICK_STEPS if quick and self._mended else None)

    def saving(self) -> Saving:
        best = self._work.best(CHEAPEST)
        cost = self._work.cost(best) - self._plan.cost
        kva = float(self._work.store.entry["unserved_kva"][best]) - self._plan.unserved_kva
        if cost < 1e-6:  # As good a plan exists without it.
            return Saving(self._bus, 0.0, 0.0)
        return Saving(self._bus, cost, round(kva, 6) + 0.0)


def _with_a_section_dark(estimate: Estimate, state: State, bus: int) -> Iterator[State]:
    """Return states that give up restored load: on the bus's feeder first, and the least first."""
    sections = Sections(estimate, state)
    tree, worth_kva = sections.tree, sections.worth_kva
    tops = [top for top in sections.tops if tree.root[top] == tree.root[bus]]
    tops.sort(key=lambda top: (tree.feeder[top] != tree.feeder[bus], worth_kva[top], top))
    return map(sections.without, tops[:SECTIONS_TRIED])
