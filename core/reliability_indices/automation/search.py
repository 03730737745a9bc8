"""Searches for the best devices to make remote, by enumeration or by guided trials."""

from itertools import combinations
from math import comb

from core.reliability_indices.automation.gains import GainEstimator
from core.reliability_indices.automation.trials import NONE, Choice, Trials

#: Every choice is tried if there are at most this many, and they need at most this many plans.
MOST_CHOICES, MOST_PLANS = 20_000, 2500
#: Otherwise the search may make this many plans for each fault, and at least this many in all.
PLANS_PER_FAULT, LEAST_PLANS = 9, 600
#: At each size it tries this many single devices, and this many pairs of a switch and a tie.
SINGLES, PAIRS = 3, 1


class DeviceSearch:
    """Finds the best choice for each number of devices, up to `units`."""

    def __init__(self, trials: Trials, units: int, by_energy: bool, effort: float) -> None:
        self.trials, self.units, self.effort = trials, min(units, len(trials.candidates)), effort
        self.estimator = GainEstimator(trials, by_energy)
        self._columns = [2, 1] if by_energy else [1, 2]
        self.exhaustive = False
        self.budget = effort * max(LEAST_PLANS, PLANS_PER_FAULT * len(trials.base))

    def ranked(self, size: int) -> list[Choice]:
        """Return the choices of this size that have been tried, the best first."""
        return sorted((each for each in self.trials.known if len(each) == size), key=self._score)

    def _score(self, choice: Choice) -> tuple[list[float], list[int]]:
        indices = self.trials.known[choice][self._columns]
        return [float(f"{x:.10g}") for x in indices], sorted(choice)

    def run(self) -> None:
        trials, sizes = self.trials, range(1, self.units + 1)
        plans = sum(comb(len(own), size) for own in trials.affecting.values() for size in sizes)
        choices = sum(comb(len(trials.candidates), size) for size in sizes)
        if choices <= MOST_CHOICES and plans <= self.effort * MOST_PLANS:
            self.budget, trials.searches = plans, True
            for size in sizes:
                trials.try_all(map(frozenset, combinations(trials.candidates, size)))
            self.exhaustive = True
            return
        pairs: list[Choice] = []
        for size in sizes:
            singles, next_pairs = self.estimator.additions(self.ranked(size - 1)[0])
            allowed = (self.budget - trials.planned) / (self.units - size + 2)
            self._try_within([singles[0], *pairs[:PAIRS], *singles[1 : self._width]], allowed)
            pairs = next_pairs
        while self._exchanged():
            pass

    @property
    def _width(self) -> int:
        return max(round(SINGLES * self.budget / PLANS_PER_FAULT / len(self.trials.base)), 1)

    def _try_within(self, choices: list[Choice], plans: float) -> None:
        """Try as many of the choices as the plans allow, and always the first."""
        while len(choices) > 1 and len(self.trials.missing(choices)) > plans:
            choices = choices[:-1]
        self.trials.try_all(choices)

    def _exchanged(self) -> bool:
        """Try others in place of each chosen device, and say whether that found a better choice."""
        trials, best = self.trials, self.ranked(self.units)[0]
        for device in sorted(best) if self.units > 1 else ():
            if trials.planned >= self.budget:
                break
            trials.try_all([rest := best - {device}])
            others = [each for each in self.estimator.additions(rest)[0] if each != best]
            self._try_within(others[: self._width - 1], self.budget - trials.planned)
            if self.ranked(self.units)[0] != best:
                return True
        return False

    def curve(self) -> list[Choice]:
        found = (self.ranked(size)[:1] for size in range(1, self.units + 1))
        return [NONE, *(choice for each in found for choice in each)]
