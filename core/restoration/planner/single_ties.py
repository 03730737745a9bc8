"""The plans that an operator would try first: one tie, or none, for each dark section.

They are judged on the real network and not on the estimate, so that no plan is listed as the
cheapest while one of them costs less.
"""

import heapq
from contextlib import suppress

import numpy as np

from core.errors import LoopError
from core.network.state import State
from core.network.topology import components
from core.outage.outage import Outage
from core.restoration.candidate import Candidate, candidate_of, passes_cap
from core.restoration.options import CostOptions
from core.restoration.planner.trials import trial_of, with_closed
from core.restoration.rules import unserved_costs, usable_switches
from core.switching.order.replay import supplied

#: In a storm there are too many choices to try them all, and the search does better anyway.
MOST_TRIALS = 100


class SingleTies:
    """Branch and bound over the sections, the most valuable first.

    A choice is the ties of the first few sections, with -1 for none. Its bound is its cost if all
    the other sections were fed for nothing.
    """

    def __init__(self, outage: Outage, options: CostOptions) -> None:
        self.outage, self.options, self._trials = outage, options, 0
        branches, affected = outage.network.branches, outage.isolation.affected
        section = np.where(affected, components(outage.network, outage.isolated.closed), -1)
        left, right = section[branches.from_bus], section[branches.to_bus]
        usable = usable_switches(outage) & (left != right)
        worth = np.bincount(section + 1, unserved_costs(outage, options))[1:]
        with_ties = set(np.r_[left[usable], right[usable]].tolist()) - {-1}
        labels = sorted(with_ties, key=lambda label: (-worth[label], label))
        self._ties = [np.flatnonzero(usable & ((left == at) | (right == at))) for at in labels]
        self._from_live = np.flatnonzero(usable & (np.minimum(left, right) < 0)).tolist()
        self._worth = worth[labels]
        least = candidate_of(outage, options, outage.isolated).cost - self._worth.sum()
        self._choices: list[tuple[float, int, tuple[int, ...]]] = [(least, 0, ())]

    def each_alone(self) -> list[State]:
        """Return the states that close just one tie from a live bus, unjudged."""
        return [with_closed(self.outage, self.outage.isolated, [at]) for at in self._from_live]

    def cheaper_than(self, cost: float) -> Candidate | None:
        """Return the cheapest that holds and has not been returned yet, if it costs less."""
        while self._choices and self._choices[0][0] < cost and self._trials < MOST_TRIALS:
            bound, _, ties = heapq.heappop(self._choices)
            if not (state := self._if_it_holds(ties)):
                continue
            if (count := len(ties)) == len(self._ties):
                found = candidate_of(self.outage, self.options, state)
                if found.cost < cost and self._all_carry(state, ties):
                    return found
                continue
            heapq.heappush(self._choices, (bound + self._worth[count], -count - 1, (*ties, -1)))
            for tie in set(self._ties[count].tolist()) - set(ties):
                more = bound + self.options.switch_cost
                heapq.heappush(self._choices, (more, -count - 1, (*ties, tie)))
        return None

    def _all_carry(self, state: State, ties: tuple[int, ...]) -> bool:
        """Whether no tie is closed between sections that stay dark."""
        network = self.outage.network
        ends = network.branches.from_bus[[at for at in ties if at >= 0]]
        return bool(supplied(network, state)[ends].all())

    def _if_it_holds(self, ties: tuple[int, ...]) -> State | None:
        with suppress(LoopError):
            state = with_closed(self.outage, self.outage.isolated, (at for at in ties if at >= 0))
            if not ties or ties[-1] < 0:
                return state
            if not passes_cap(self.outage, self.options, state):
                self._trials += 1
                return state if trial_of(self.outage, state).holds else None
        return None
