"""What a comparison of variants finds."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from core.network.model import Network
from core.variants.changes import Change, Variant, Work
from core.variants.options import CompareOptions

if TYPE_CHECKING:
    from core.variants.planning import Studied


@dataclass(frozen=True)
class Figures:
    """Those of one network. A figure is None if its study could not run, or did not finish."""

    mean_dark_kva: float | None = None  # of the average fault, times each bus's priority
    mean_off_kva: float | None = None  # the same, with the load in the faulted zone itself
    total_dark_kva: float | None = None  # summed over a fault on each bus, or on each branch
    worst_dark_kva: float | None = None
    blocked_faults: int | None = None  # those that leave dark some load that has a path
    unplanned_faults: int | None = None  # those with no plan, which the sums leave out
    saidi_h: float | None = None
    saifi: float | None = None
    ens_kwh: float | None = None
    loss_kw: float | None = None
    v_min_pu: float | None = None  # to ground, as `flow` gives it
    judged_min_pu: float | None = (
        None  # as limits judge it: between phases where nothing is earthed
    )

    def less(self, base: "Figures") -> "Figures":
        pairs = zip(vars(self).items(), vars(base).values(), strict=True)
        return Figures(**{key: a - b for (key, a), b in pairs if a is not None and b is not None})


@dataclass(frozen=True)
class ChangedFault:
    """Faults that leave the same load dark as each other, before the variant and after it.

    A load of None means that the fault has no plan, or that its element does not exist.
    """

    ids: tuple[str, ...]
    before_kva: float | None
    after_kva: float | None

    @property
    def change_kva(self) -> float | None:
        if self.before_kva is None or self.after_kva is None:
            return None
        return self.after_kva - self.before_kva


@dataclass(frozen=True)
class Alternative:
    """A variant with its figures. `changes` is None for a network that was given whole."""

    name: str
    changes: tuple[Change, ...] | None = ()
    works: tuple[Work, ...] = ()
    figures: Figures = Figures()
    faults: tuple[ChangedFault, ...] = ()  # the greatest gain first
    misfit: str = ""  # why it cannot be made on this network
    notes: tuple[str, ...] = ()
    is_complete: bool = False  # no time limit or cancellation cut in

    @property
    def price(self) -> float | None:
        return None if self.misfit or self.changes is None else sum(w.price for w in self.works)

    @property
    def price_assumed(self) -> bool:
        return any(work.price_assumed for work in self.works)


@dataclass(frozen=True, eq=False)
class Comparison:
    network: Network
    options: CompareOptions
    base: Alternative
    variants: tuple[Alternative, ...]
    no_indices: str = ""  # why there is no SAIDI, SAIFI or energy not supplied
    assumed: bool = False  # the indices rest on typical failure rates
    fitted: bool = False  # they rest on rates that were fitted to the record
    seconds: float = 0.0
    #: The plans of the base network, from which a later comparison starts. They are not saved.
    planned: "Studied | None" = field(default=None, repr=False)

    def only(self, variants: Iterable[Variant]) -> "Comparison":
        """Return it with those of these variants that it has, under their present names."""
        own = {each.changes: each for each in self.variants}
        kept = (replace(own[v.changes], name=v.name) for v in variants if v.changes in own)
        return replace(self, variants=tuple(kept))

    def to_json(self) -> dict[str, Any]:
        return {
            "model": self.network.as_studied(self.options.balanced).model,
            "state": "normal",
            "base": asdict(self.base.figures),
            "variants": [self._variant_json(each) for each in self.variants],
            "no_indices": self.no_indices or None,
            "assumed": self.assumed,
            "fitted": self.fitted,
            "notes": list(self.base.notes),
            "seconds": self.seconds,
        }

    def _variant_json(self, each: Alternative) -> dict[str, Any]:
        changes = zip(each.changes or (), each.works, strict=False)
        return {
            "name": each.name,
            "misfit": each.misfit or None,
            "price": each.price,
            "price_assumed": each.price_assumed,
            **asdict(each.figures),
            "difference": asdict(each.figures.less(self.base.figures)),
            "changes": [
                {"kind": change.kind, **vars(work), "branches": list(work.branches)}
                for change, work in changes
            ],
            "faults": [vars(fault) | {"ids": list(fault.ids)} for fault in each.faults],
            "notes": list(each.notes),
        }
