"""Planning faults, as screening does, on the network with some changes made."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import groupby

import numpy as np

from core.network.model import Ints, Network
from core.network.state import State
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.reinforcement.options import ReinforcementOptions
from core.screening.problem import Case, list_cases
from core.screening.search import Batch, FaultPlanner, Finding, Tick
from core.variants.build import Built, build
from core.variants.changes import Change
from core.variants.fault_plans import DarkLoadPlanner

#: A network takes as long to build and lay out as several faults do to plan, so some are kept.
KEPT_NETWORKS = 4


def with_moved(outage: Outage, moved: tuple[str, ...]) -> State:
    """Return the switches of a plan as a state, with nothing shed and no generator dispatched."""
    devices = outage.network.devices
    closed = devices.closed
    closed[[devices.index[name] for name in moved]] ^= True
    return with_holds(outage.network, outage.isolated.changed("closed", np.s_[:], closed))


@dataclass(frozen=True)
class ChangedBatch(Batch):
    """Its `survey` only tells it from the batches with other changes, and `near` is not used."""

    changes: tuple[Change, ...] = ()


class _Planner(DarkLoadPlanner):
    @cached_property
    def cases(self) -> tuple[tuple[Case, ...], Ints]:
        return list_cases(self.feeders[0], "all")


class Replanner(FaultPlanner):
    """Runs a `ChangedBatch`. It is given the network as it is today."""

    def __init__(
        self, network: Network, options: ReinforcementOptions, tick: Tick = lambda: None
    ) -> None:
        def built(changes: tuple[Change, ...]) -> Built:
            return build(network, changes, options)

        def planner(changes: tuple[Change, ...]) -> _Planner:
            return _Planner(self.built(changes).network, options, tick) if changes else today

        today = _Planner(network, options, tick)
        self.network, self.options, self.feeders = network, options, today.feeders
        self.built = lru_cache(KEPT_NETWORKS)(built)
        self.planner = lru_cache(KEPT_NETWORKS)(planner)

    def run(self, batch: Batch) -> Iterator[Finding]:
        assert isinstance(batch, ChangedBatch)
        planner = self.planner(batch.changes)
        cases, case_of = planner.cases
        own = [(cases[case_of[one[1].nodes(planner.network)[0]]].near, one) for one in batch.cases]
        for near, group in groupby(sorted(own, key=lambda pair: pair[0]), lambda pair: pair[0]):
            part = replace(batch, survey=0, near=near, cases=tuple(one for _, one in group))
            for _, index, found in planner.run(part):
                yield batch.survey, index, found
