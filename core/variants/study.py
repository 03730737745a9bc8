"""The comparison: screening, reliability and the power flow, on a network and on each variant."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from core.errors import FlowError, InputError, ReconfigError
from core.load_flow import study as load_flow
from core.monitor import Clock, Monitor, Muted, Progress
from core.network.model import Ints, Network
from core.outage.present import Present
from core.reliability_indices.options import TYPICAL
from core.reliability_indices.problem import check_inputs
from core.reliability_indices.rates import rates_of
from core.screening.options import ScreeningOptions
from core.text import joined, number, tr
from core.variants.build import Built, build
from core.variants.changes import Change, NewTie, Reconductor, TableEdits, Variant, design_of
from core.variants.dark_load import NEGLIGIBLE_KVA, DarkLoad
from core.variants.fault_plans import KeptPlans
from core.variants.options import CompareOptions
from core.variants.planning import Reuse, Studied, screen, time_outages
from core.variants.prices import PriceOptions
from core.variants.result import Alternative, Comparison, Figures

#: Variants, or by name either a variant's changes or a whole changed network.
Variants = Iterable[Variant] | Mapping[str, Network | Change | Iterable[Change]]
T = TypeVar("T", bound=ScreeningOptions)


def solve(
    network: Network,
    variants: Variants,
    options: CompareOptions,
    monitor: Monitor | None = None,
    earlier: Comparison | None = None,
    kept: KeptPlans | None = None,
) -> Comparison:
    """A variant that does not fit is listed with the reason, and one not reached has no figures.

    What an `earlier` comparison found on this network is not worked out again, and nor are the
    plans that are `kept`.
    """
    named = _named(variants)
    if earlier and (
        earlier.network is not network or _unpriced(earlier.options) != _unpriced(options)
    ):
        earlier = None
    known = {
        design_of(each.changes): each
        for each in (earlier.variants if earlier else ())
        if each.is_complete and each.changes is not None
    }
    made = [_make(network, name, given, options) for name, given in named]
    found = [
        replace(known[key], name=each.name, changes=each.changes, works=each.works)
        if each.changes is not None
        and not each.misfit
        and (key := design_of(each.changes)) in known
        else each
        for each, _, _ in made
    ]
    waiting = [at for at, each in enumerate(found) if not each.is_complete and not each.misfit]
    is_based = bool(earlier and earlier.base.is_complete and (earlier.planned or not waiting))
    run = _Run(network, options, monitor, len(waiting) + (not is_based), kept or KeptPlans())
    if earlier and is_based:
        base, planned = earlier.base, earlier.planned
    else:
        base, planned = run.study(Alternative(tr("As it is")), network, None, None)
    rates = None if run.no_indices else rates_of(network, options.for_reliability)
    labels = bool(rates and rates.assumed), bool(rates and rates.fitted)

    def result() -> Comparison:
        seconds = run.clock.seconds
        return Comparison(
            network, options, base, tuple(found), run.no_indices, *labels, seconds, planned
        )

    for at in waiting:
        if run.clock.monitor.wants_results:
            run.clock.report(fraction=run.fraction, result=result())
        _, changed, buses = made[at]
        try:
            found[at] = run.study(found[at], changed, planned, buses)[0]
        except ReconfigError as error:
            found[at] = replace(found[at], misfit=error.args[0])
    return result()


def _named(variants: Variants) -> list[tuple[str, Network | tuple[Change, ...]]]:
    wrong = InputError(
        tr("Give a list of variants, or a dictionary of changed networks or changes by name.")
    )
    named: list[tuple[str, Network | tuple[Change, ...]]] = []
    for name, given in variants.items() if isinstance(variants, Mapping) else enumerate(variants):
        if isinstance(given, Variant):
            name, given = name if isinstance(name, str) else given.name, given.changes
        elif not isinstance(variants, Mapping):
            raise wrong
        if not isinstance(given, Network):
            given = tuple(given) if isinstance(given, Iterable) else (given,)
            if not all(isinstance(change, Change) for change in given):
                raise wrong
        named.append((str(name), given))
    if not named:
        raise InputError(tr("There are no variants to compare."))
    if repeated := [name for name, count in Counter(n for n, _ in named).items() if count > 1]:
        raise InputError(tr("Two variants are called '{name}'.", name=repeated[0]))
    return named


def _unpriced(options: CompareOptions) -> CompareOptions:
    return replace(options, **{item.name: item.default for item in fields(PriceOptions)})  # type: ignore[arg-type]


def _make(
    network: Network, name: str, given: Network | tuple[Change, ...], options: CompareOptions
) -> tuple[Alternative, Network, Ints | None]:
    """Return a variant without figures, its network, and the buses at which that is changed."""
    if isinstance(given, Network):
        return Alternative(name, None), given, None
    try:
        built = build(network, given, options)
    except InputError as error:
        return Alternative(name, given, misfit=error.args[0]), network, None
    # Crews may travel along a new line to any fault.
    is_local = not options.crews and not any(isinstance(each, TableEdits) for each in given)
    return Alternative(name, given, built.works), built.network, _ends(built) if is_local else None


def _ends(built: Built) -> Ints:
    branches = built.network.branches
    rows = [branches.index[name] for work in built.works for name in work.branches]
    return np.unique(np.r_[branches.from_bus[rows], branches.to_bus[rows]])


class _Stage(Muted):
    """Reports one study of one network as its part of the whole comparison."""

    def __init__(self, clock: Clock, title: str, done: int, count: int) -> None:
        super().__init__(clock.monitor)
        self.wants_results = clock.monitor.wants_results
        self._clock, self._title, self._done, self._count = clock, title, done, count

    def report(self, progress: Progress) -> None:
        self._clock.report(
            fraction=(self._done + (progress.fraction or 0)) / self._count,
            message=joined([self._title, progress.message], ": "),
        )


class _Run:
    """Studies `count` networks in turn. They share the time limit evenly."""

    def __init__(
        self,
        network: Network,
        options: CompareOptions,
        monitor: Monitor | None,
        count: int,
        kept: KeptPlans,
    ) -> None:
        self.network, self.options, self._kept = network, options, kept
        self.clock, self.no_indices = Clock(monitor), _why_no_indices(network, options)
        self._stages, self._done = count * (1 if self.no_indices else 2), 0

    @property
    def fraction(self) -> float:
        return self._done / self._stages

    def study(
        self, given: Alternative, network: Network, base: Studied | None, buses: Ints | None
    ) -> tuple[Alternative, Studied]:
        """`base` is None for the base network itself."""
        options, notes, timed = self.options, [], None
        if self.clock.monitor.cancelled:
            return replace(given, notes=(tr("It was stopped before it was studied."),)), Studied()
        figures = Figures()
        try:
            solved = load_flow.solve(Present.normal(network), options.for_flow)
            figures = Figures(
                loss_kw=solved.flow.loss_kw,
                v_min_pu=solved.to_json()["v_min_pu"],
                judged_min_pu=solved.flow.v_min_pu,
            )
        except FlowError as error:
            notes.append(error.args[0])
        if cause := "" if self.no_indices else _why_no_indices(network, options):
            notes.append(cause)
        is_timed = not (self.no_indices or cause)
        changes = given.changes
        plans = {} if changes is None else self._kept.on(self.network, options, changes)
        if is_timed:  # It comes first, since screening can use its searches.
            reuse = Reuse(base.timed.known if base and base.timed else {}, buses)
            stage = self._stage(options.for_reliability, given.name)
            timed = time_outages(network, *stage, reuse, plans)
        reuse = Reuse(base.screened.known if base and base.screened else {}, buses)
        screened = screen(network, *self._stage(options.for_screening, given.name), reuse, plans)
        is_complete = is_finished = screened is not None and (timed is not None or not is_timed)
        if screened:
            own = DarkLoad(network, screened, options.faults)
            first = base and base.screened and DarkLoad(self.network, base.screened, options.faults)
            figures = own.added_to(figures, first or own)
            is_complete &= not own.cut_short
            given = replace(given, faults=own.changed_from(first) if first else ())
            notes += _dark_load_notes(own, first or own, figures, changes)
        if timed:
            saifi, saidi_h, ens_kwh, _ = timed.indices
            figures = replace(figures, saidi_h=saidi_h, saifi=saifi, ens_kwh=ens_kwh)
            general = rates_of(network, options.for_reliability)
            said = (
                (*general.assumed, *general.fitted, *base.timed.notes)
                if base and base.timed
                else ()
            )
            notes += [note for note in timed.notes if note not in said]
        if not is_finished:
            notes.append(tr("It was stopped early, so some of its figures are missing."))
        if network.settings != self.network.settings:
            notes.append(
                tr("Its own settings are not used: all are studied with the same options.")
            )
        if base is None and (network.buses.priority != 1).any():
            notes.append(tr("Only the average fault counts each load times its bus's priority."))
        if base is None and options.is_quick:
            notes.append(tr("The search was quick: restoring one fault may find a cheaper plan."))
        is_complete &= options.time_limit is None and not (base and not base.screened)
        found = replace(given, figures=figures, notes=tuple(dict.fromkeys(notes)))
        return replace(found, is_complete=is_complete), Studied(screened, timed)

    def _stage(self, options: T, name: str) -> tuple[T, Monitor]:
        if options.time_limit is not None:
            options = replace(options, time_limit=options.time_limit / self._stages)
        self._done += 1
        return options, _Stage(self.clock, name, self._done - 1, self._stages)


def _why_no_indices(network: Network, options: CompareOptions) -> str:
    """Typical rates are not offered to a network that lacks customers too."""
    typical: dict[str, Any] = {**TYPICAL}
    for each in (replace(options, **typical), options):
        try:
            check_inputs(network, each.for_reliability)
        except InputError as error:
            return error.args[0]
    return ""


def _dark_load_notes(
    dark: DarkLoad, base: DarkLoad, figures: Figures, changes: tuple[Change, ...] | None
) -> list[str]:
    notes = []
    if dark.has_smaller_zones(base):
        text = tr(
            "It divides a zone, and load in a faulted zone does not count as dark. Judge it by the "
            "load that is off until the repair."
        )
        notes.append(text)
    is_lines = changes and all(isinstance(each, NewTie | Reconductor) for each in changes)
    if is_lines and (kva := dark.setback_kva(base)) >= NEGLIGIBLE_KVA:
        text = tr(
            "Some faults leave more load dark than today, which adds {kva} kVA to the average. "
            "Unless it weakens a line, the search has only missed their best plans.",
            kva=number(kva, 1),
        )
        notes.append(text)
    if count := figures.unplanned_faults:
        notes.append(
            tr("Faults with no plan, which the totals leave out: {count}.", count=number(count))
        )
    if dark.cut_short:
        notes.append(
            tr("The time limit cut some searches short, so small differences may be chance.")
        )
    return notes
