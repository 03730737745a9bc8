"""Estimates what remote control would gain. The estimate only picks what is worth a trial."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.network.model import Floats, Ints
from core.reliability_indices.automation.trials import Choice, Key, Trials
from core.reliability_indices.waits import Waits

#: A quick restoration takes about this many remote operations.
QUICK_STEPS = 3


class Gains(NamedTuple):
    """What making each device remote would save, if the other devices stay as they are."""

    upstream: Floats  # it separates the fault from the customers above it
    downstream: Floats  # it separates the fault from those below, who then need a remote tie
    sooner: Floats  # its steps in today's orders take less time


class GainEstimator:
    """Ranks devices and new switches from the waits that are known, and plans nothing."""

    def __init__(self, trials: Trials, by_energy: bool) -> None:
        self.trials, self.problem, self.layout = trials, trials.problem, trials.layout
        self._by_energy, options = by_energy, trials.problem.options
        self._quick_minutes = QUICK_STEPS * options.remote_minutes
        self._saved_minutes = max(options.manual_minutes - options.remote_minutes, 0)

    def _weights(self, key: Key) -> Floats:
        problem = self.problem
        running = (
            problem.kw[key[0]] if self._by_energy else problem.customers / problem.customers[-1]
        )
        return running * problem.levels[key[0]].share / 60

    def _spared(self, key: Key, waits: Waits, minutes: Floats, positions: Ints) -> Floats:
        """Add up the runs' minutes, weighted by customers or load, up to each position."""
        running, (first, end) = self._weights(key), waits.runs[:, :2].astype(np.int64).T
        return (running[positions[:, None].clip(first, end)] - running[first]) @ minutes

    def of_devices(self, choice: Choice) -> Gains:
        trials, layout = self.trials, self.layout
        gains = Gains(*np.zeros((3, len(trials.devices))))
        for key, waits in trials.waits(choice).items():
            if trials.affecting[key] <= choice:
                continue
            nodes, wait = self.problem.nodes[key[1]], np.nan_to_num(waits.runs[:, 2], posinf=0)
            rate = self.problem.rates.per_year[nodes].sum()
            spare = (wait - self._quick_minutes).clip(0)
            rows = np.fromiter(trials.affecting[key], np.int64)
            branches, everyone = layout.branch[rows], np.array([len(layout.tree.order)])
            below = self._spared(key, waits, spare, layout.end[branches])
            below -= self._spared(key, waits, spare, layout.first[branches])
            is_above = layout.devices_above(int(nodes[0]))[rows]
            gains.upstream[rows] += (
                rate * is_above * (self._spared(key, waits, spare, everyone) - below)
            )
            gains.downstream[rows] += rate * ~is_above * below
            for name, minute in waits.moves:
                waiting = self._spared(key, waits, np.where(wait >= minute, 1.0, 0.0), everyone)[0]
                gains.sooner[trials.devices.index[name]] += rate * self._saved_minutes * waiting
        return gains

    def additions(self, choice: Choice) -> tuple[list[Choice], list[Choice]]:
        """Return the choices that add one device, and those that add a switch with a tie.

        The most promising come first in both lists.
        """
        trials, layout, gains = self.trials, self.layout, self.of_devices(choice)
        is_remote = trials.devices.remote.copy()
        is_remote[list(choice)] = True
        alone, pairs = np.maximum(gains.upstream, gains.sooner), {}
        for tie in layout.ties.tolist():
            one_end, other_end = map(layout.above, layout.ends[layout.branch[tie]])
            above = (one_end ^ other_end)[layout.branch]
            both = (gains.upstream + gains.downstream) * above
            if is_remote[tie]:
                alone = np.maximum(alone, both)
            elif trials.manual[tie]:
                alone[tie] = max(alone[tie], (gains.downstream * above * is_remote).max())
                if both[other := int((both * ~is_remote).argmax())] > 0 and not is_remote[other]:
                    pairs[choice | {tie, other}] = both[other] + gains.sooner[tie]
        left = sorted((d for d in trials.candidates if d not in choice), key=lambda d: -alone[d])
        return [choice | {device} for device in left], sorted(pairs, key=lambda p: -pairs[p])

    def places(self) -> Iterator[int]:
        """Yield the branches where a new switch promises most, beginning with each zone's best."""
        trials, layout, rates = self.trials, self.layout, self.problem.rates
        bare = np.flatnonzero(~trials.devices.any_on_branch(trials.devices.real) & (layout.end > 0))
        first, end = layout.first[bare], layout.end[bare]
        tie_positions = np.sort(layout.ends[layout.branch[layout.ties]].ravel())
        has_tie = np.searchsorted(tie_positions, first) < np.searchsorted(tie_positions, end)
        gain, everyone = np.zeros(len(bare)), np.array([len(layout.tree.order)])
        network = self.problem.network
        zone = trials.runner.planner.feeders[0].zone
        zones = zone[len(network.buses) + bare]
        for key, waits in trials.base.items():
            nodes, near = self.problem.nodes[key[1]], np.flatnonzero(trials.dark(waits)[first])
            rate, order = rates.per_year[nodes], np.argsort(positions := layout.position_of(nodes))
            running = np.r_[0, np.cumsum(rate[order])]
            inside = np.subtract(
                *(running[np.searchsorted(positions[order], e[near])] for e in (end, first))
            )
            repair = 60 * np.average(rates.repair_hours[nodes], weights=rate)
            wait = np.minimum(waits.runs[:, 2], repair)
            # Only a switch in the faulted zone helps those who wait for the repair.
            for is_own in (False, True):
                is_helped = is_own | np.isfinite(waits.runs[:, 2])
                spare = (wait - self._quick_minutes).clip(0) * is_helped
                below = self._spared(key, waits, spare, end[near])
                below -= self._spared(key, waits, spare, first[near])
                own = inside * (self._spared(key, waits, spare, everyone) - below)
                own += (rate.sum() - inside) * below * has_tie[near] * is_own
                gain[near] += own * ((zones[near] == zone[nodes[0]]) == is_own)
        order = np.argsort(-gain, kind="stable")[: (gain > 0).sum()]
        is_best = np.zeros(len(order), bool)
        is_best[np.unique(zones[order], return_index=True)[1]] = True
        yield from bare[np.r_[order[is_best], order[~is_best]]].tolist()
