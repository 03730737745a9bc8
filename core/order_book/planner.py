"""Making one entry after another, in this process or in a worker."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.errors import FlowError, InputError, NoSafeSequenceError
from core.monitor import Monitor, Progress
from core.network.model import Complexes, Flags, Network
from core.network.schema import FUSE
from core.order_book.data import buses_depended_on
from core.order_book.entry import Dark, Entry
from core.order_book.limit import limit_of
from core.order_book.options import BookOptions
from core.outage.present import Present
from core.powerflow.remembered import switched_flows
from core.reports.book_page import page_of
from core.reports.order_facts import has_customers, supply_after
from core.reports.plan_document import plan_document
from core.restoration.options import CostOptions, RestorationOptions
from core.restoration.planner.floor import can_only_isolate
from core.restoration.planner.plans import plan_from_state
from core.restoration.problem import RestorationProblem
from core.restoration.result import Plan, RestorationResult
from core.restoration.saved import plan_from_json, plan_to_json
from core.restoration.studied.choice import region_for
from core.restoration.study import solve
from core.screening.search import Batch, FaultPlanner, Finding, Tick
from core.switching.form.template import Template
from core.switching.order.precedence import steps_to_json
from core.switching.writing.wording import all_steps
from core.text import Language, current_language, tr, use_language, with_recipes
from core.utility.kept import key_of


@dataclass(frozen=True)
class Wording:
    """What decides an entry's words, and not its plan. It must pickle."""

    form: Template
    language: Language


class _Ticking(Monitor):
    def __init__(self, tick: Tick) -> None:
        self._tick = tick

    def report(self, progress: Progress) -> None:
        self._tick()


class EntryPlanner(FaultPlanner):
    """A batch's `earlier` has each entry as far as it is known.

    One that has a plan is only verified and worded again. No search is hurried by a time limit.
    """

    options: BookOptions

    def __init__(
        self, network: Network, options: BookOptions, tick: Tick, *, wording: Wording
    ) -> None:
        super().__init__(network, options, tick)
        self._wording, self._present = wording, Present.normal(network)

    @property
    def needs_timetable(self) -> bool:
        return True

    def surveys(self) -> list[tuple[CostOptions, Complexes | None]]:
        given = self.options
        return [(RestorationOptions(**given.for_loading(each)), None) for each in given.loadings]

    def run(self, batch: Batch) -> Iterator[Finding]:
        for index, _ in batch.cases:
            self._tick()
            before = current_language()
            use_language(self._wording.language)
            try:
                entry = self._entry(batch.earlier[index], batch.survey)
            finally:
                use_language(before)
                switched_flows.clear()  # No other fault asks for these.
            yield batch.survey, index, entry

    def _entry(self, entry: Entry, survey: int) -> Entry:
        options: Any = self._options[survey]
        problem = RestorationProblem(self._present, entry.place.faults)
        try:
            if not (result := _verified(entry, problem, options)):
                entry, result = self._planned(entry, problem, options)
        except (FlowError, InputError, NoSafeSequenceError) as error:
            entry = Entry(
                entry.place, entry.loading, str(error), inputs=entry.inputs, looks=entry.looks
            )
            return replace(entry, content=key_of(vars(entry.place), entry.error))
        plan = replace(result.recommended, existing_violations=())
        if entry.limit:  # A page names the limits that are broken already only where it moves load.
            plan = _within(result, buses_depended_on(self.feeders[survey], problem.faults, options))
        return self._worded(entry, result, plan)

    def _planned(
        self, entry: Entry, problem: RestorationProblem, options: RestorationOptions
    ) -> tuple[Entry, RestorationResult]:
        """It is the restoration study itself that searches, so the two cannot disagree."""
        region, outage = region_for(problem, options)
        if self.options.depth != "full" and can_only_isolate(outage, options):
            plan = region.whole_plan(plan_from_state(outage, outage.isolated, options))
            whole = region.whole_outage(outage)
            return entry, RestorationResult(problem, options, whole, (plan,), (), 0.0)
        result = solve(problem, options, _Ticking(self._tick), every_return=False)
        plan = result.recommended
        more = (plan.unserved_kva - each.unserved_kva for each in result.plans_beyond_limits)
        limit = limit_of(region, outage, plan, options)
        return replace(entry, limit=limit, beyond_limits_kva=max(more, default=0.0)), result

    def _worded(self, entry: Entry, result: RestorationResult, plan: Plan) -> Entry:
        outage, form = result.outage, self._wording.form
        network, isolation, devices = outage.network, outage.isolation, outage.network.devices
        sources = network.sources.bus
        page = page_of(replace(plan_document(result, plan), form=form))
        dark, off = _dark(result, plan), supply_after(outage, plan.state, plan.order)
        entry = replace(
            entry,
            tripped=tuple(devices.ids(isolation.tripped)),
            tripped_sources=tuple(network.buses.ids(sources[isolation.tripped_sources])),
            is_fused=set(devices.kind[isolation.tripped].tolist()) == {FUSE},
            isolation=tuple(devices.ids(isolation.boundary & ~plan.state.closed)),
            opens=tuple(devices.ids(devices.closed & ~plan.state.closed & ~isolation.boundary)),
            closes=tuple(devices.ids(~devices.closed & plan.state.closed)),
            recloses=(
                *devices.ids(isolation.tripped & plan.state.closed),
                *network.buses.ids(sources[isolation.tripped_sources & plan.state.source_on]),
            ),
            restored_kva=plan.restored_kva,
            unserved_kva=plan.unserved_kva,
            faulted_kva=float(outage.size_kva[isolation.out_buses & isolation.was_live].sum()),
            customers_off=off.off if off.in_customers else None,
            off_kw=0.0 if off.in_customers else off.off,
        )
        saved = plan_to_json(network, plan)
        steps, count = steps_to_json(all_steps(plan.order)), len(plan.order.steps)
        saved["order"] |= {"steps": steps[:count], "return_steps": steps[count:]}
        printed = vars(page) | {"warnings": with_recipes(page.warnings)}
        figures = entry.restored_kva, entry.unserved_kva, entry.beyond_limits_kva
        content = key_of(
            vars(entry.place),
            vars(page),
            [
                (each.buses, round(each.kva), round(each.customers or 0), each.reason)
                for each in dark
            ],
            (entry.trips, entry.stay_off, *map(round, figures)),
            entry.limit and (entry.limit.brief, entry.limit.sentence),
            _form_digest(form),
        )
        return replace(entry, content=content).with_details(
            plan=with_recipes(saved),
            page=printed,
            dark=dark,
            unserved_buses=plan.unserved_buses,
            tripped_branches=network.open_branches(~isolation.tripped),
        )


def _verified(
    entry: Entry, problem: RestorationProblem, options: RestorationOptions
) -> RestorationResult | None:
    """Return the plan that an entry has, if it has one and the verifier still accepts it."""
    if entry.packed:
        region = region_for(problem, options, may_cut=False)[0]
        with suppress(InputError):
            plan = plan_from_json(region, options, entry.details()["plan"])
            return RestorationResult(problem, options, region.whole, (plan,), (), 0.0)
    return None


def _form_digest(form: Template) -> str:
    """Of what a page takes from the form as it is printed."""
    logo = form.logo and form.logo.content.hex()
    return key_of(form.utility, form.title, logo, form.signatures, form.paper, form.orientation)


def wording_digest(wording: Wording) -> str:
    form, language = wording.form, wording.language
    words = language.translate("Isolate only"), language.decimal_mark, language.date_format
    return key_of(_form_digest(form), form.header, form.columns, dict(form.wording), words)


def _within(result: RestorationResult, depended_on: Flags) -> Plan:
    """Return the recommended plan without the limits that are broken already elsewhere."""
    plan, network = result.recommended, result.outage.network
    if depended_on.all():
        return plan
    branches = depended_on[network.branches.from_bus] & depended_on[network.branches.to_bus]
    near = {
        "bus": set(network.buses.ids(depended_on)),
        "branch": set(network.branches.ids(branches)),
    }
    near["device"] = set(network.devices.ids(branches[network.devices.branch]))
    table = {"max_a": "branch", "pickup": "device", "breaking": "device"}
    own = (v for v in plan.existing_violations if v.element in near[table.get(v.kind, "bus")])
    return replace(plan, existing_violations=tuple(own))


def _dark(result: RestorationResult, plan: Plan) -> list[Dark]:
    """The zone itself comes first."""
    outage, buses = result.outage, result.outage.network.buses
    counted, customers = has_customers(outage.network), np.nan_to_num(buses.customers)
    lost, found = customers * outage.lost_share(plan.flow), []
    zone = outage.isolation.out_buses & outage.isolation.was_live
    if (kva := float(outage.size_kva[zone].sum())) or customers[zone].any():
        count = float((customers * outage.normal_flow.served)[zone].sum()) if counted else None
        found.append(Dark(tuple(buses.named(zone)), kva, count, tr("In the isolated zone")))
    for each in plan.dark_sections:
        count = float(lost[[buses.index[name] for name in each.buses]].sum()) if counted else None
        found.append(Dark(each.buses, each.kva, count, each.reason))
    return found
