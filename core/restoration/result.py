"""Restoration plans."""

from dataclasses import dataclass
from typing import Any

from core.exact.proof_of import ProofOf
from core.network.state import State
from core.outage.outage import Outage
from core.powerflow.limits import Violation
from core.powerflow.result import Flow
from core.powerflow.service_limits import ServiceWarnings
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.switching.order.steps import Order
from core.switching.timetable.timed_steps import TimedSteps
from core.text import joined, mark, number, tr

#: Why a plan is on the list.
ROLES = {
    "cheapest": mark("Cheapest"),
    "no_shedding": mark("Best without shedding"),
    "most_restored": mark("Restores most"),
    "fewer_operations": mark("Fewer operations"),
    "more_restored": mark("Restores more"),
    "isolate_only": mark("Isolate only"),
    "manual": mark("By hand"),
    "to_normal": mark("Back to normal"),
    "release": mark("Tags off only"),
}


@dataclass(frozen=True)
class Cost:
    unserved: float
    demand_response: float
    switching: float

    @property
    def total(self) -> float:
        return self.unserved + self.demand_response + self.switching


@dataclass(frozen=True)
class DarkSection:
    """Unserved buses that hang together, and why.

    `cause` is `no_path`, `limit` (see `violation`), `collapse` (no flow solution), `operations`,
    `cost`, `no_load`, `sequence`, `phase` (the bus has supply, but not every load's phases), or
    `choice` (another plan supplies it).
    """

    buses: tuple[str, ...]
    kva: float
    cause: str
    through: str | None = None  # the device through which supplying it was tried
    violation: Violation | None = None
    settings: tuple["Setting", ...] = ()  # with these, it could be fed

    @property
    def reason(self) -> str:
        if self.violation:
            cause = tr("If fed through {id}, {limit}", id=self.through, limit=self.violation)
            return joined([cause, *map(str, self.settings)], ". ")
        return tr(_REASONS[self.cause], id=self.through)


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
    "phase": mark("No tie brings the phases that it needs"),
    "no_load": mark("It has no load"),
    "sequence": mark("No safe switching sequence feeds it through {id}"),
    "choice": mark("Could be fed through {id}, with more operations"),
}


@dataclass(frozen=True)
class Dispatch:
    generator: str
    p_kw: float
    q_kvar: float
    grid_forming: bool = False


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

    def to_json(self) -> dict[str, Any]:
        order = self.order
        return {
            "cost": {"total": self.cost.total, **vars(self.cost)},
            "open_branches": list(self.open_branches),
            "open_devices": list(self.open_devices),
            "unserved_buses": list(self.unserved_buses),
            "shed_buses": list(self.shed_buses),
            "dispatch": [dict(vars(dispatch)) for dispatch in self.dispatch],
            "operations": self.operations,
            "loss_kw": self.flow.loss_kw,
            "v_min_pu": self.flow.v_min_pu,
            "steps": [step.to_json() for step in order.steps],
            "return_steps": [step.to_json() for step in order.return_steps],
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
                    "reason": section.reason,
                    "violation": section.violation and section.violation.to_json(),
                    "settings": [dict(vars(setting)) for setting in section.settings],
                }
                for section in self.dark_sections
            ],
            "existing_violations": [found.to_json() for found in self.existing_violations],
            "service_warnings": self.service_warnings.to_json(),
            "warnings": list(order.warnings),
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

    def to_json(self) -> dict[str, Any]:
        return situation_json(self.outage) | {
            "plans": [plan.to_json() for plan in self.plans],
            "lower_bound": self.lower_bound,
            "proof": self.proof and self.proof._asdict(),
            "notes": list(self.notes),
            "seconds": self.seconds,
        }


def situation_json(outage: Outage) -> dict[str, Any]:
    network, isolation = outage.network, outage.isolation
    return {
        "model": network.model,
        "state": outage.present.name,
        "for_switching": not outage.present.as_built,
        "at": outage.horizon and outage.horizon.period.time(0),
        "faulted_buses": network.buses.named(isolation.out_buses),
        "affected_buses": network.buses.named(isolation.affected),
        "tripped_branches": network.open_branches(~isolation.tripped),
        "tripped_devices": network.devices.ids(isolation.tripped),
        "tripped_sources": network.buses.ids(network.sources.bus[isolation.tripped_sources]),
    }
