"""The load that faults leave dark in a variant, beside that in the base network."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from core.network.model import Network
from core.variants.fault_plans import Planned
from core.variants.planning import Screened
from core.variants.result import ChangedFault, Figures

#: A smaller difference shows as none.
NEGLIGIBLE_KVA = 0.05


class DarkLoad:
    """Elements go by their kind and id, since a variant may add or remove some."""

    def __init__(self, network: Network, screened: Screened, kind: str) -> None:
        names = [("buses", name) for name in network.buses.id]
        names += [("branches", name) for name in network.branches.id]
        cases = zip(names, screened.case_of.tolist(), strict=True)
        self._case_of = {name: case for name, case in cases if case >= 0}
        self._weights = dict(zip(names, screened.weights.tolist(), strict=True))
        self._plans, self._basis, self._kind = screened.plans, screened.basis, kind

    @property
    def cut_short(self) -> bool:
        return any(each and each.cut_short for each in self._plans)

    def added_to(self, figures: Figures, base: "DarkLoad") -> Figures:
        listed = [self._plans[case] for _, case in self._listed()]
        planned = [each for each in listed if each]
        cases = ((share, self._case_of.get(name)) for name, share in self._shares(base).items())
        weighed = [(share, each) for share, case in cases if (each := self._plan(case))]
        return replace(
            figures,
            mean_dark_kva=sum((share * each.dark_kva for share, each in weighed), 0.0),
            mean_off_kva=sum((share * each.off_kva for share, each in weighed), 0.0),
            total_dark_kva=sum((each.unserved_kva for each in planned), 0.0),
            worst_dark_kva=max((each.unserved_kva for each in planned), default=0.0),
            blocked_faults=sum(each.is_blocked for each in planned),
            unplanned_faults=len(listed) - len(planned),
        )

    def _shares(self, base: "DarkLoad") -> dict[tuple[str, str], float]:
        """Return each fault's weight over that of all the base's faults.

        So the faults of a new line add to the mean, and a quiet one does not water it down.
        """
        new = self._weights if self._basis == base._basis != "zones" else {}
        total = sum(base._weights.values()) or 1
        return {name: weight / total for name, weight in (new | base._weights).items()}

    def has_smaller_zones(self, base: "DarkLoad") -> bool:
        """Say whether some load has left a faulted zone, so that it can now count as dark."""
        pairs = {(base._case_of.get(name), case) for name, case in self._case_of.items()}
        plans = ((base._plan(old), self._plan(new)) for old, new in pairs)
        return any(a and b and a.faulted_kva - b.faulted_kva >= NEGLIGIBLE_KVA for a, b in plans)

    def setback_kva(self, base: "DarkLoad") -> float:
        """Return what the faults that leave more dark than in the base add to the average fault."""
        setback_kva = 0.0
        for name, share in base._shares(base).items():
            before, after = (each._plan(each._case_of.get(name)) for each in (base, self))
            if before and after:
                setback_kva += share * max(after.dark_kva - before.dark_kva, 0)
        return setback_kva

    def changed_from(self, base: "DarkLoad") -> tuple[ChangedFault, ...]:
        """Return the faults whose dark load differs, with the greatest gain first."""
        alike = defaultdict(list)
        for name, case in self._listed():
            alike[base._case_of.get((self._kind, name)), case].append(name)
        found = []
        for (old, new), ids in alike.items():
            before, after = base._kva(old), self._kva(new)
            loses_plan = (old is not None and before is None) != (after is None)
            if loses_plan or abs((after or 0) - (before or 0)) >= NEGLIGIBLE_KVA:
                found.append(ChangedFault(tuple(ids), before, after))
        return tuple(sorted(found, key=lambda each: each.change_kva or 0))

    def _listed(self) -> Iterator[tuple[str, int]]:
        return ((name, case) for (kind, name), case in self._case_of.items() if kind == self._kind)

    def _plan(self, case: int | None) -> Planned | None:
        return None if case is None else self._plans[case]

    def _kva(self, case: int | None) -> float | None:
        return plan.unserved_kva if (plan := self._plan(case)) else None
