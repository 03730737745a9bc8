"""The network that candidates are judged against: today's, or with earlier works built."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import LoopError
from core.network.model import Flags, Floats, Ints, Network
from core.outage.outage import Outage
from core.reinforcement.lines import Lines
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.replanning import with_moved
from core.restoration.planner.trials import trial_of
from core.restoration.studied.cut import FeederMap
from core.screening.problem import Case
from core.screening.touched import Influence
from core.screening.weights import Basis
from core.variants.changes import Change
from core.variants.fault_plans import Planned


@dataclass(frozen=True, eq=False)
class Baseline:
    """A fault with no plan is missing from `planned`, and has no share."""

    changes: tuple[Change, ...]
    network: Network
    options: ReinforcementOptions
    feeders: FeederMap
    cases: tuple[Case, ...]
    case_of: Ints  # by bus and then by branch of today's network, or -1
    planned: Mapping[int, Planned]
    basis: Basis
    total_weight: float  # of today's faults
    shares: Floats  # by case: its weight over `total_weight`

    @cached_property
    def dark_kva(self) -> Floats:
        """By case."""
        found = np.zeros(len(self.cases))
        found[list(self.planned)] = [each.dark_kva for each in self.planned.values()]
        return found

    @cached_property
    def was_searched(self) -> Flags:
        """By case: no simple plan would do."""
        found = np.zeros(len(self.cases), bool)
        found[list(self.planned)] = [each.was_searched for each in self.planned.values()]
        return found

    @property
    def mean_kva(self) -> float:
        """What the average fault leaves dark."""
        return float(self.shares @ self.dark_kva)

    def allows(self, case: int, moved: tuple[str, ...]) -> bool:
        """Return whether a fault's plan that moves these devices keeps every limit here."""
        region = self.feeders.around(np.array(self.cases[case].near))
        if not all(name in region.outage.network.devices.index for name in moved):
            return False
        outage = region.outage.with_faults(region.own_faults(self.cases[case].faults))
        try:
            return trial_of(outage, with_moved(outage, moved)).holds
        except LoopError:
            return False

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.network, self.options)

    @cached_property
    def influence(self) -> Influence:
        return Influence(self.feeders, self.cases)

    @cached_property
    def heaviest(self) -> Outage:
        """The outage with no fault, at the time of the most load until the repair."""
        outage = self.feeders.outage
        if not (horizon := outage.horizon):
            return outage
        loads_kw = horizon.demand.load_kva[: horizon.count].real.sum(axis=1)
        return replace(outage.at_row(int(loads_kw.argmax())), counted_kva=outage.size_kva)
