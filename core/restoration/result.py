"""Restoration plans."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.exact.proof_of import ProofOf
from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.outage.outage import Outage
from core.powerflow.limits import Violation
from core.powerflow.result import Flow
from core.powerflow.service_limits import ServiceWarnings
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.switching.order.precedence import steps_to_json
from core.switching.order.steps import Order
from core.switching.timetable.timed_steps import TimedSteps
from core.text import joined, listing, mark, number, tr

#: A plan is on the list for one or more of these reasons.
ROLES = {
    "recommended": mark("Recommended"),
    "cheapest": mark("Cheapest"),
    "no_shedding": mark("Best without shedding"),
    "most_restored": mark("Restores most"),
    "fewer_operations": mark("Fewer operations"),
    "more_restored": mark("Restores more"),
    "isolate_only": mark("Isolate only"),
    "beyond_limits": mark("Beyond the limits"),
    "manual": mark("By hand"),
    "book": mark("From the book"),
    "amended": mark("Amended"),
    "test": mark("Test close"),
    "turn": mark("Turn of the rota"),
    "to_normal": mark("Back to normal"),
    "release": mark("Tags off only"),
}


@dataclass(frozen=True)
class Cost:
    unserved: float
    demand_response: float
    switching: float
    unserved_in_time: float  # of all the load that is off by the order's own timetable

    @property
    def total(self) -> float:
        return self.unserved + self.demand_response + self.switching

    @property
    def timed(self) -> float:
        return self.unserved_in_time + self.demand_response + self.switching

    def to_json(self) -> dict[str, float]:
        names = ("total", "timed", "unserved", "demand_response", "switching")
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class DarkSection:
    """Unserved buses that hang together, and why.

    `cause` is `no_path`, `limit` (see `violation`), `collapse` (no flow solution), `operations`,
    `cost`, `no_load`, `sequence` (no order was found), `phase` (the bus has supply, but not every
    load's phases), or `choice` (no limit forbids it, but this plan saves the switching).
    """

    buses: tuple[str, ...]
    kva: float
    cause: str
    through: tuple[str, ...] = ()  # the devices that were closed to try to supply it
    violation: Violation | None = None
    settings: tuple["Setting", ...] = ()  # with these, it could be fed

    def of(self, buses: tuple[str, ...], kva: float) -> "DarkSection":
        return replace(self, buses=buses, kva=kva)

    @property
    def reason(self) -> str:
        through = listing(self.through)
        if self.violation:
            cause = tr("If fed through {id}, {limit}", id=through, limit=self.violation)
            return joined([cause, *map(str, self.settings)], ". ")
        return tr(_REASONS[self.cause], id=through)


@dataclass(frozen=True)
class Setting:
    """A range of pickups that is above a device's load, and within its reach."""

    device: str
    least_a: float
    most_a: float | None
    earth: bool = False

    def __str__(self) -> str:
        if self.most_a is None:
            return tr(
                "A pickup above {low} A at {id} would do", id=self.device, low=number(self.least_a)
            )
        text = mark("A pickup between {low} and {high} A at {id} would do")
        if self.earth:
            text = mark("An earth pickup of at most {high} A at {id} would do")
        return tr(text, id=self.device, low=number(self.least_a), high=number(self.most_a))


_REASONS = {
    "no_path": mark("No path to a source"),
    "collapse": mark("If fed through {id}, the voltage collapses"),
    "operations": mark("Feeding it through {id} would pass the cap on operations"),
    "cost": mark("Feeding it through {id} costs more than it saves"),
    "phase": mark("It has supply, but not on every phase that its loads need"),
    "wrong_phase": mark("If fed through {id}, it would lack the phases that its loads need"),
    "no_load": mark("It has no load"),
    "sequence": mark("No safe switching sequence was found to feed it through {id}"),
    "choice": mark("This plan leaves it off, though feeding it through {id} would keep the limits"),
}


@dataclass(frozen=True)
class Dispatch:
    generator: str
    p_kw: float
    q_kvar: float
    grid_forming: bool = False


@dataclass(frozen=True)
class Excess:
    """A normal limit that a plan passes, at its worst. `hours` is 0 if only a step passes it."""

    violation: Violation
    hours: float

    def __str__(self) -> str:
        if not self.hours:
            return tr("{limit}, during the switching", limit=self.violation)
        hours = number(self.hours, 2 if self.hours % 1 else 0)
        return tr("{limit}, beyond the limit for {hours} h", limit=self.violation, hours=hours)

    def to_json(self) -> dict[str, Any]:
        return self.violation.to_json() | {"hours": self.hours}


@dataclass(frozen=True, eq=False)
class Plan:
    """A verified final state and the order that reaches it. Timed steps go on from that state."""

    state: State
    flow: Flow
    order: Order
    cost: Cost
    operations: int
    open_branches: tuple[str, ...]
    open_devices: tuple[str, ...]
    unserved_buses: tuple[str, ...]
    shed_buses: tuple[str, ...]
    dispatch: tuple[Dispatch, ...]  # only generators whose output the plan changes
    restored_kva: float  # of the affected buses
    unserved_kva: float
    shed_kw: float
    dark_sections: tuple[DarkSection, ...]
    existing_violations: tuple[Violation, ...]  # broken already, and no further than before
    service_warnings: ServiceWarnings
    roles: tuple[str, ...] = ()
    course: TimedSteps | None = None  # with a time given
    excess: tuple[Excess, ...] = ()  # only beyond the limits; those that last first, by severity
    supersedes: str = ""  # if it is amended, the number that its order had before
    #: These warnings were acknowledged with that order. It is None if the order had not been begun.
    warnings_read: tuple[str, ...] | None = None

    @property
    def is_beyond_limits(self) -> bool:
        return "beyond_limits" in self.roles

    def to_json(self) -> dict[str, Any]:
        order = self.order
        steps = steps_to_json(order.steps + order.return_steps)
        return {
            "cost": self.cost.to_json(),
            "open_branches": list(self.open_branches),
            "open_devices": list(self.open_devices),
            "unserved_buses": list(self.unserved_buses),
            "shed_buses": list(self.shed_buses),
            "dispatch": [dict(vars(dispatch)) for dispatch in self.dispatch],
            "operations": self.operations,
            "loss_kw": self.flow.loss_kw,
            "v_min_pu": self.flow.v_min_pu,
            "steps": steps[: len(order.steps)],
            "return_steps": steps[len(order.steps) :],
            "roles": list(self.roles),
            "restored_kva": self.restored_kva,
            "unserved_kva": self.unserved_kva,
            "shed_kw": self.shed_kw,
            "energy_not_supplied_kwh": order.energy_not_supplied_kwh,
            "customer_minutes": order.customer_minutes,
            "interrupted_customers": order.interrupted_customers,
            "switched_off_customers": order.switched_off_customers,
            "dark_sections": [
                {
                    "buses": list(section.buses),
                    "kva": section.kva,
                    "cause": section.cause,
                    "through": list(section.through),
                    "reason": section.reason,
                    "violation": section.violation and section.violation.to_json(),
                    "settings": [dict(vars(setting)) for setting in section.settings],
                }
                for section in self.dark_sections
            ],
            "existing_violations": [found.to_json() for found in self.existing_violations],
            "excess": [each.to_json() for each in self.excess],
            "service_warnings": self.service_warnings.to_json(),
            "warnings": list(order.warnings),
            **({"supersedes": self.supersedes} if self.supersedes else {}),
            "reclose_blocked": list(order.reclose_blocked),
            **(self.course.to_json() if self.course else {"holds_until": None}),
        }


@dataclass(frozen=True, eq=False)
class RestorationResult:
    problem: RestorationProblem
    options: RestorationOptions
    outage: Outage
    plans: tuple[Plan, ...]  # the cheapest first
    history: tuple[tuple[float, float], ...]  # (seconds, cost) at each gain
    seconds: float
    lower_bound: float | None = None
    notes: tuple[str, ...] = ()
    proof: ProofOf | None = None
    plans_beyond_limits: tuple[Plan, ...] = ()

    @property
    def every_plan(self) -> tuple[Plan, ...]:
        """Return the plans in the order of their numbers. Those beyond the limits come last."""
        return self.plans + self.plans_beyond_limits

    def looked_ahead(self) -> "RestorationResult":
        """Return it with each plan's rows beyond the repair solved, so that showing it is quick."""
        for course in (plan.course for plan in self.every_plan if plan.course):
            _ = course.ahead
        return self

    def gain(self, plan: Plan) -> tuple[float, float]:
        """Return the kVA and the customers that a plan restores beyond any within the limits.

        The plan within them that restores most customers may be another, and may restore more.
        """
        customers = np.nan_to_num(self.outage.network.buses.customers)
        off, *others = (customers @ self.outage.lost_share(p.flow) for p in (plan, *self.plans))
        least_kva = min(each.unserved_kva for each in self.plans)
        return least_kva - plan.unserved_kva, float(min(others) - off)

    @property
    def recommended(self) -> Plan:
        """Return the recommended plan, or else the one with the least timed cost."""
        return min(self.plans, key=lambda p: ("recommended" not in p.roles, p.cost.timed))

    def to_json(self) -> dict[str, Any]:
        return situation_json(self.outage) | {
            **suspect_json(self.problem.network, self.problem.faults),
            **self.problem.present.briefing,
            "plans": [plan.to_json() for plan in self.plans],
            "plans_beyond_limits": [
                plan.to_json()
                | dict(zip(("more_kva", "more_customers"), self.gain(plan), strict=True))
                for plan in self.plans_beyond_limits
            ],
            "lower_bound": self.lower_bound,
            "proof": self.proof and self.proof._asdict(),
            "notes": list(self.notes),
            "seconds": self.seconds,
        }


def suspect_json(network: Network, faults: Faults) -> dict[str, Any]:
    """Return where a fault that has yet to be found can be."""
    faults = faults if faults.unconfirmed else Faults()
    is_suspect = np.zeros(len(network.buses), bool)
    is_suspect[network.bus_rows(faults.buses, tr("Fault"))] = True
    buses = network.buses.named(is_suspect)
    return {"suspect_buses": buses, "suspect_branches": list(faults.branches)}


def situation_json(outage: Outage) -> dict[str, Any]:
    network, isolation = outage.network, outage.isolation
    return {
        "model": network.model,
        "state": outage.present.name,
        "for_switching": not (outage.present.as_built or outage.present.network.is_drill),
        "at": outage.horizon and outage.horizon.period.time(0),
        "faulted_buses": network.buses.named(isolation.out_buses & (not isolation.supply_lost)),
        "affected_buses": network.buses.named(isolation.affected),
        "tripped_branches": network.open_branches(~isolation.tripped),
        "tripped_devices": network.devices.ids(isolation.tripped),
        "tripped_sources": network.buses.ids(network.sources.bus[isolation.tripped_sources]),
    }
