"""Bottlenecks and contracts over all faults. Each bus or branch counts as one fault."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from core.network.model import Network
from core.restoration.result import DarkSection
from core.screening.outcome import Outcome
from core.screening.problem import Case

Solved = Iterable[tuple[Case, Outcome]]


@dataclass(frozen=True)
class Bottleneck:
    """A limit that keeps load dark.

    `kind` is a kind of limit, or `collapse` for a tie through which the flow has no solution.
    """

    kind: str
    id: str
    faults: int
    blocked_kva: float  # summed over those faults
    worst_fault: str
    worst_kva: float
    limit: float | None
    needed: float | None  # what the element would reach if the worst fault's section were fed

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True)
class ContractValue:
    bus: str
    p_kw: float
    faults: int  # whose cheapest plan sheds it
    saving: float  # summed over those faults, net of what shedding costs
    restored_kva: float  # that would stay dark without it, summed likewise
    best_fault: str | None


def blocker(section: DarkSection) -> tuple[str, str] | None:
    """Return the kind and id of what keeps a section dark, if that is a limit."""
    if section.violation:
        return section.violation.kind, section.violation.element
    return ("collapse", section.through[0]) if section.cause == "collapse" else None


def rank_bottlenecks(solved: Solved) -> list[Bottleneck]:
    """Charge each dark section to the limit that feeding it would break the most."""
    blocked: dict[tuple[str, str], list[tuple[float, Case, DarkSection]]] = defaultdict(list)
    for case, outcome in solved:
        sections = defaultdict(list)
        for section in outcome.dark_sections:
            if key := blocker(section):
                sections[key].append(section)
        for key, behind in sections.items():
            blocked[key].append((sum(section.kva for section in behind), case, behind[0]))
    ranked = []
    for (kind, element), found in blocked.items():
        worst_kva, worst, section = max(found, key=lambda item: item[0])
        ranked.append(
            Bottleneck(
                kind=kind,
                id=element,
                faults=sum(len(case.ids) for _, case, _ in found),
                blocked_kva=sum(kva * len(case.ids) for kva, case, _ in found),
                worst_fault=worst.ids[0],
                worst_kva=worst_kva,
                limit=section.violation.limit if section.violation else None,
                needed=section.violation.value if section.violation else None,
            )
        )
    return sorted(ranked, key=lambda bottleneck: -bottleneck.blocked_kva)


def rank_contracts(network: Network, load_factor: float, solved: Solved) -> list[ContractValue]:
    """Return the value of every contract, even of those that no plan uses, the highest first."""
    uses = defaultdict(list)
    for case, outcome in solved:
        for saving in outcome.savings:
            uses[saving.bus].append((case, saving))
    contracts, ranked = network.demand_response, []
    for bus, p_kw in zip(network.buses.ids(contracts.bus), contracts.p_kw.tolist(), strict=True):
        used = uses[bus]
        ranked.append(
            ContractValue(
                bus=bus,
                p_kw=p_kw * load_factor,
                faults=sum(len(case.ids) for case, _ in used),
                saving=sum((saving.cost * len(case.ids) for case, saving in used), 0.0),
                restored_kva=sum((s.unserved_kva * len(case.ids) for case, s in used), 0.0),
                best_fault=max(used, key=lambda use: use[1].cost)[0].ids[0] if used else None,
            )
        )
    return sorted(ranked, key=lambda value: (-value.saving, -value.faults))
