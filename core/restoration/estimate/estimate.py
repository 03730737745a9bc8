"""All that a search knows of an outage: a reduced network, its protection and its critical hours.

On a per-phase network the moves are made on its balanced equivalent, and `phases` has their flows.
Only the judge accepts a plan. Where it refuses one, the estimate is tightened.
"""

from dataclasses import dataclass, replace

from core.network.model import Flags
from core.outage.outage import Outage
from core.outage.searched import as_balanced, as_searched
from core.powerflow.phases.reduce import controlled_buses
from core.restoration.estimate.phase_estimate import PhaseEstimate
from core.restoration.estimate.reach import Reach
from core.restoration.estimate.reduction import Reduction, reduced

#: A network with more buses than this is folded.
MOST_EXACT_BUSES, MOST_EXACT_PHASE_BUSES = 1000, 250


@dataclass(frozen=True, eq=False)
class Hour:
    """Another row of the horizon, in which the search also holds a state to the limits."""

    row: int
    estimate: "Estimate"
    is_light: bool  # It binds by too much generation, so nothing is shed in it.
    is_early: bool = False  # The switching is still going on, so what has tripped is still off.


@dataclass(frozen=True, eq=False)
class Estimate(Reduction):
    """The reduced network that a search moves on, with what else it checks each state against."""

    phases: PhaseEstimate | None = None
    reach: Reach | None = None
    others: tuple[Hour, ...] = ()  # the other rows of a horizon that are searched
    shed_share: float = 1.0  # of the horizon: how long a block is taken to be shed for
    counts_on_tripped: bool = True  # whether a tripped generator may help, once it is reached

    @property
    def tripped(self) -> Flags:
        """Return the generators in the dark area."""
        return self.outage.isolation.affected[self.outage.network.generators.bus]

    @property
    def off(self) -> Flags:
        """Return the generators that are taken to give nothing at the time of the fault."""
        return self.tripped & (not self.counts_on_tripped)

    def off_in(self, hour: Hour) -> Flags:
        """Return those that give nothing in another hour.

        Those that reconnect by themselves are back by then, unless it is early.
        """
        automatic = self.outage.network.generators.automatic
        return self.off & ~automatic | self.tripped & automatic & hour.is_early

    def with_hour(
        self, row: int, moment: Outage, is_light: bool = False, is_early: bool = False
    ) -> "Estimate":
        hour = Hour(row, make_estimate(moment, like=self), is_light, is_early)
        return replace(self, others=(*self.others, hour))


def make_estimate(real: Outage, may_fold: bool = True, like: Estimate | None = None) -> Estimate:
    """Return an outage's estimate.

    One that is `like` that of another hour has the same rows, and leaves protection to it.
    """
    network, real = real.network, as_searched(real)
    if not network.per_phase:
        found = reduced(real, may_fold and len(network.buses) > MOST_EXACT_BUSES, like)
        return Estimate(**vars(found), reach=None if like else Reach.of(found))
    folds = may_fold and len(network.buses) > MOST_EXACT_PHASE_BUSES
    found = replace(reduced(as_balanced(real), folds, like, controlled_buses(network)), real=real)
    return Estimate(**vars(found), phases=PhaseEstimate(found))
