"""The least timed cost of a small problem, by trying every final state and every order of steps.

It shares nothing with the planner or the sequencer: its flows are those of `reference_flow`.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np

from tests.support.reference import reference_flow


class Quickest:
    """For a network with one load-break switch or breaker on each branch, and a fault on a bus."""

    def __init__(self, network, faulted, options):
        self.network, self.faulted, self.options = network, faulted, options
        self.ends = list(zip(network.branches.from_bus, network.branches.to_bus, strict=True))
        self.normal = frozenset(np.flatnonzero(network.devices.closed).tolist())
        self.around = {row for row, ends in enumerate(self.ends) if faulted in ends}
        self.worth = options.unserved_rate * network.buses.priority * abs(network.load_kva)
        self.faulted_worth, self.worth[faulted] = self.worth[faulted], 0
        self.live, self.holds = cache(self._live), cache(self._holds)
        heads = [row for row in self.normal if set(self.ends[row]) & set(network.sources.bus)]
        (breaker,) = (row for row in heads if faulted not in self.live(self.normal - {row}))
        self.tripped, self.healthy = self.normal - {breaker}, self.live(self.normal - self.around)

    def least(self):
        free, best = [row for row in range(len(self.ends)) if row not in self.around], np.inf
        finals = (
            frozenset(np.compress(bits, free).tolist()) for bits in product(*[(0, 1)] * len(free))
        )
        finals = [closed for closed in finals if self.healthy <= (self.live(closed) or set())]
        for final in sorted(finals, key=self.dark_worth):
            if self.dark_worth(final) < best and self.holds(final):
                best = self._best_order([self.tripped], final, 0.0, 0.0, best)
        return best

    def dark_worth(self, closed):
        return self.worth.sum() - self.worth[list(self.live(closed))].sum()

    def _best_order(self, path, final, minute, lost, best):
        """`lost` leaves out the interruptions and the waits for crews, so it is a lower bound."""
        repair, at = 60 * self.options.repair_hours, path[-1]
        if (lost + self.dark_worth(final) * max(repair - minute, 0)) / repair >= best - 1e-9:
            return best
        if at == final:
            return min(best, self._timed(path))
        ever_live = set().union(*map(self.live, path))
        waiting = self.worth.sum() - self.worth[list(ever_live)].sum()
        for row in at ^ final:
            if self.holds(after := at ^ {row}):
                end = minute + self._minutes(row)
                more = waiting * (end - minute)
                best = self._best_order([*path, after], final, end, lost + more, best)
        return best

    def _timed(self, path):
        """Before a step interrupts anyone, crews go to the switches that will bring them back."""
        rows = [min(before ^ after) for before, after in pairwise(path)]
        minutes, standing_by = [self._minutes(row) for row in rows], set()
        for step in range(len(rows)):
            dropped, later = (self.live(path[step]) - self.live(path[step + 1])), step + 1
            while dropped := dropped & self.live(path[-1]) - self.live(path[later]):
                if later not in standing_by:
                    journey = minutes[later] - self.options.remote_minutes
                    minutes[step], minutes[later] = (
                        minutes[step] + journey,
                        minutes[later] - journey,
                    )
                    standing_by.add(later)
                later += 1
        repair = 60 * self.options.repair_hours
        spells = [*minutes, max(repair - sum(minutes), 0)]
        lost = np.dot(spells, [self.dark_worth(closed) for closed in path])
        return float(lost + self.faulted_worth * max(sum(minutes) - repair, 0)) / repair

    def _minutes(self, row):
        remote = self.network.devices.remote[row]
        return self.options.remote_minutes if remote else self.options.manual_minutes

    def _live(self, closed):
        """The buses that have supply, or None if there is a loop."""
        live, left = set(self.network.sources.bus.tolist()), set(closed)
        while rows := [row for row in left if live & set(self.ends[row])]:
            for row in rows:
                if live >= set(self.ends[row]):
                    return None
                live |= set(self.ends[row])
                left.remove(row)
        return frozenset(live)

    def _holds(self, closed):
        live = self.live(closed)
        if live is None or self.faulted in live:
            return False
        flow = reference_flow(self.network, np.isin(np.arange(len(self.ends)), list(closed)))
        return bool(
            flow
            and np.nanmin(flow.v_pu) >= self.options.v_min
            and (flow.i_a <= self.network.branches.max_a).all()
        )
