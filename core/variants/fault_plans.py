"""The cheapest plan of each fault, as both a comparison and the proposals use it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.monitor import Clock
from core.network.faults import Faults
from core.network.model import Network
from core.outage.outage import Outage
from core.powerflow.limits import Violation
from core.restoration.options import CostOptions
from core.restoration.studied.cut import FeederMap
from core.restoration.studied.region import Region
from core.screening.options import ScreeningOptions
from core.screening.problem import Case, fault_at
from core.screening.search import Screener
from core.variants.changes import Change, design_of


@dataclass(frozen=True)
class Planned:
    """What is kept of a fault's cheapest plan."""

    unserved_kva: float  # outside the faulted zone
    faulted_kva: float  # inside it
    dark_kva: float  # the unserved load, times each bus's priority
    off_kva: float  # the unserved load and the faulted, times each bus's priority
    is_blocked: bool  # some of the unserved load has a path
    moved: tuple[str, ...]  # the devices that it leaves out of their normal state
    limit: Violation | None  # the limit that keeps the most load dark
    was_searched: bool
    cut_short: bool


class DarkLoadPlanner(Screener):
    """Finds screening's plan for each fault, but not what each contract saves in it."""

    def assess(self, region: Region, outage: Outage, options: CostOptions, clock: Clock) -> Any:
        plan, planner = self.cheapest(outage, options, clock)
        network, out = outage.network, outage.isolation.out_buses
        sections = plan.dark_sections(planner.without_order if planner else ())
        worth_kva = network.buses.priority * outage.size_kva
        dark_kva = float(worth_kva @ plan.lost)
        return Planned(
            unserved_kva=plan.unserved_kva,
            faulted_kva=float(outage.size_kva[out].sum()),
            dark_kva=dark_kva,
            off_kva=dark_kva + float(worth_kva[out].sum()),
            is_blocked=any(each.kva > 0 and each.cause != "no_path" for each in sections),
            moved=tuple(network.devices.ids(plan.state.closed != network.devices.closed)),
            limit=next((each.violation for each in sections if each.violation), None),
            was_searched=bool(planner),
            cut_short=bool(planner) and clock.must_stop,
        )


#: By zone, which goes by a fault on its first element.
Plans = dict[Faults, Planned]


def zones_of(feeders: FeederMap, cases: Sequence[Case]) -> list[Faults]:
    """Name each case's zone in a way that does not depend on which of its elements are faulted."""
    network = feeders.outage.network
    _, first, zone = np.unique(feeders.zone, return_index=True, return_inverse=True)
    return [fault_at(network, first[zone[each.faults.nodes(network)[0]]]) for each in cases]


def worth_keeping(found: Iterable[tuple[Faults, object]]) -> Plans:
    """Return the plans that no time limit has cut short."""
    return {zone: e for zone, e in found if isinstance(e, Planned) and not e.cut_short}


class KeptPlans:
    """The plans on one network and on its variants, so that no study searches for one twice.

    They are forgotten when another network is studied, or an option changes that a plan rests on.
    """

    def __init__(self) -> None:
        self._network: Network | None = None
        self._rules: dict[str, Any] = {}
        self._plans: dict[tuple[Change, ...], Plans] = {}

    def on(
        self, network: Network, options: ScreeningOptions, changes: tuple[Change, ...] = ()
    ) -> Plans:
        """Return those on the network with these changes made. The caller adds what it finds."""
        rules = options.for_one_fault(options.load_factor) | {"depth": options.depth}
        if network is not self._network or rules != self._rules:
            self._network, self._rules, self._plans = network, rules, {}
        return self._plans.setdefault(design_of(changes), {})
