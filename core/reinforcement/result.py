"""What the reinforcement study finds.

*Dark load* is the kVA that a fault's cheapest plan leaves without supply until the repair, times
each bus's priority. The load in the faulted zone itself is not counted, since no tie can reach it.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from core.network.model import Network
from core.powerflow.limits import Violation
from core.reinforcement.options import ReinforcementOptions
from core.screening.weights import Basis
from core.text import tr
from core.variants.changes import Change, NewTie, Variant, Work
from core.variants.saved import change_record


@dataclass(frozen=True)
class Effect:
    """What a proposal does for the faults in one zone. `fault` is the id of one element there."""

    fault: str
    on_bus: bool  # that element is a bus, and not a branch
    share: float  # of all faults
    before_kva: float
    after_kva: float
    new_path: bool  # it leads to load that had no path
    by_luck: bool  # the better plan would keep every limit without the work too
    limit: Violation | None  # what kept the most load dark before
    limit_after: Violation | None

    @property
    def gain_kva(self) -> float:
        return self.before_kva - self.after_kva

    def to_json(self) -> dict[str, Any]:
        limits = {"limit": self.limit, "limit_after": self.limit_after}
        return {
            "fault_bus" if self.on_bus else "fault_branch": self.fault,
            "share": self.share,
            "before_kva": self.before_kva,
            "after_kva": self.after_kva,
            "new_path": self.new_path,
            "by_luck": self.by_luck,
        } | {key: each and each.to_json() for key, each in limits.items()}


@dataclass(frozen=True)
class Proposal:
    """A tie, a route to reconductor, or both. Its kVA are those of the average fault."""

    changes: tuple[Change, ...]
    works: tuple[Work, ...]  # one for each change
    gain_kva: float
    dark_kva: float  # once it is built
    effects: tuple[Effect, ...]  # for each zone whose dark load changes, the greatest gain first
    not_planned: int  # the zones that it may touch, and that keep their old plan in these figures

    @property
    def name(self) -> str:
        if not isinstance(tie := self.changes[0], NewTie):
            return tr("Reconductoring from line {id}", id=self.works[0].branches[0])
        ends = {"here": tie.from_bus, "there": tie.to_bus}
        if len(self.changes) > 1:
            return tr("Tie {here} – {there}, with reconductoring", **ends)
        return tr("Tie {here} – {there}", **ends)

    @property
    def price(self) -> float:
        return sum(work.price for work in self.works)

    @property
    def price_per_kva(self) -> float:
        return self.price / max(self.gain_kva, 1e-9)

    @property
    def helped(self) -> tuple[Effect, ...]:
        return tuple(each for each in self.effects if each.gain_kva > 0 and not each.by_luck)

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "changes": list(map(change_record, self.changes)),
            "works": [work.sentence for work in self.works],
            "length_km": sum(work.length_km for work in self.works),
            "price": self.price,
            "price_assumed": any(work.price_assumed for work in self.works),
            "gain_kva": self.gain_kva,
            "price_per_kva": self.price_per_kva,
            "dark_kva": self.dark_kva,
            "faults": [each.to_json() for each in self.effects],
            "not_planned": self.not_planned,
        }


class HoldUp(NamedTuple):
    """A switch, a transformer or a large conductor that would still keep load dark."""

    branch: str
    dark_kva: float  # of the average fault, by estimate


@dataclass(frozen=True, eq=False)
class ReinforcementResult:
    network: Network
    options: ReinforcementOptions
    weighted_by: Basis
    dark_kva: float  # of the average fault, today
    no_path_kva: float  # the part of that to which no tie leads
    proposals: tuple[Proposal, ...]  # each one alone, the most for its price first
    programme: tuple[Proposal, ...]  # each one with those before it built
    candidates: int
    checked: int  # the candidates for which faults were planned again
    is_proven: bool  # no candidate gives more for its price than the first proposal
    hold_ups: tuple[HoldUp, ...]
    notes: tuple[str, ...]
    seconds: float

    def as_variants(self) -> tuple[Variant, ...]:
        """Return a variant for each proposal, and one for the whole programme."""
        found = [
            Variant(tr("Proposal {number}: {name}", number=at, name=each.name), each.changes)
            for at, each in enumerate(self.proposals, 1)
        ]
        if changes := tuple(change for each in self.programme for change in each.changes):
            found.append(Variant(tr("Proposed programme"), changes))
        return tuple(found)

    def to_json(self) -> dict[str, Any]:
        return {
            "state": "normal",
            "model": self.network.as_studied(self.options.balanced).model,
            "weighted_by": self.weighted_by,
            "dark_kva": self.dark_kva,
            "no_path_kva": self.no_path_kva,
            "proposals": [each.to_json() for each in self.proposals],
            "programme": [each.to_json() for each in self.programme],
            "candidates": self.candidates,
            "checked": self.checked,
            "proven": self.is_proven,
            "hold_ups": [each._asdict() for each in self.hold_ups],
            "notes": list(self.notes),
            "seconds": self.seconds,
        }
