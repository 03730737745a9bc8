"""A plan with an operator's change to its order: written, verified and costed again."""

from collections import Counter
from dataclasses import replace

from core.errors import InputError
from core.network.model import Network
from core.network.state import State
from core.outage.outage import Outage
from core.restoration.options import CostOptions
from core.restoration.planner.beyond_limits import marked, relaxed
from core.restoration.planner.plans import BreachError, describe
from core.restoration.planner.whole_job import for_order
from core.restoration.result import Plan, RestorationResult
from core.restoration.studied.region import Region
from core.switching.amend.arrange import gist, keyed
from core.switching.amend.changes import Change, Draft, Move, StepError, drafted, is_operation
from core.switching.amend.rewrite import refusal_of, rewritten
from core.switching.order.steps import Order, Step
from core.switching.verify import Objection, verify
from core.switching.writing.reclosing import with_reclosing
from core.switching.writing.wording import all_steps
from core.text import joined, tr, wording

#: These say what kind of order it is, which no amendment changes.
_KINDS = ("test", "turn", "to_normal", "release")


def draft_of(outage: Outage, order: Order, change: Change, done: int) -> Draft:
    isolation = outage.isolation
    urgent = isolation.urgent_devices, isolation.urgent_sources, isolation.urgent_islands
    return drafted(outage.network, order, change, done, sum(int(each.sum()) for each in urgent))


def amended_plan(
    result: RestorationResult, region: Region, old: Plan, draft: Draft, done: int
) -> Plan:
    """Return the plan that follows a draft, after `done` steps. Raises `StepError`."""
    if not all(_is_in(region.outage.network, step) for step in draft.steps + draft.return_steps):
        region = Region(region.whole, region.whole)
    outage, options = region.outage, result.options
    judged = relaxed(outage) if old.is_beyond_limits else outage
    state, order = _written(judged, options, old.order, draft, done)
    _check_followed(old.order, draft, order)
    order = _as_test(old.order, order) if result.problem.tested else order
    try:
        verify(for_order(judged, order), state, order, options)
        plan = marked(outage, state, options, order) if old.is_beyond_limits else None
        if plan and not plan.excess:  # Only its return may pass a limit now.
            order, plan = order.with_steps(all_steps(plan.order)), None
            verify(for_order(outage, order), state, order, options)
        plan = region.whole_plan(plan or describe(outage, state, options, order))
    except Objection as error:
        raise refusal_of(order, error) from None
    except BreachError as error:
        raise StepError(error.breach.objection) from None
    steps = all_steps(plan.order)
    past = zip(all_steps(old.order)[:done], steps, strict=False)
    order = plan.order.with_steps(
        [*(replace(s, after=new.after) for s, new in past), *steps[done:]]
    )
    order = with_reclosing(region.whole, order, result.problem.tested, done)
    roles = (*plan.roles, *(role for role in old.roles if role in _KINDS), "amended")
    return replace(plan, order=order, roles=roles)


def _written(
    outage: Outage, options: CostOptions, old: Order, draft: Draft, done: int
) -> tuple[State, Order]:
    """Return the final state and the order that a draft gives.

    Planned work is checked for as long as its order takes, which is known once it is written.
    """
    state, order = rewritten(lasting := for_order(outage, old), options, old, draft, done)
    if (longer := for_order(outage, order)) is not lasting:
        return rewritten(longer, options, old, draft, done)
    return state, order


def check_changes(old: Order, new: Order, change: Change) -> None:
    if isinstance(change, Move) and [*map(gist, all_steps(old))] == [*map(gist, all_steps(new))]:
        text = tr("That leaves the order as it is. Tags and holds go with their switching steps.")
        raise InputError(text)


def _is_in(network: Network, step: Step) -> bool:
    if step.device:
        return step.device in network.devices.index
    return not step.table or step.target in getattr(network, step.table).index


def _check_followed(old: Order, draft: Draft, new: Order) -> None:
    """Raise `StepError` if the new order does not follow the draft.

    The writer puts back what an order cannot do without, and leaves out what does nothing.
    """
    for before, after in ((old.steps, new.steps), (old.return_steps, new.return_steps)):
        had, has = Counter(map(gist, before)), Counter(map(gist, after))
        for step in (step for step in draft.dropped if any(step is each for each in before)):
            if has[gist(step)] >= had[gist(step)]:
                cause = tr("the steps that follow are safe only with it")
                if step.stage == "return":
                    cause = tr("the return needs it to bring the network back to normal")
                raise StepError(cause, step)
    found = set(map(gist, all_steps(new)))
    for step in draft.placed:
        if is_operation(step) and gist(step) not in found:
            raise StepError(tr("it would do nothing there"), step)


def _as_test(old: Order, new: Order) -> Order:
    """Return the new order as a test close, with its note and warning.

    Its area does not stay isolated.
    """
    tests, steps = {key: s for key, s in keyed(old.steps).items() if s.test}, keyed(new.steps)
    for key, was in tests.items():
        if not (step := steps.get(key)):
            raise StepError(tr("it is the test that this order is for"), was)
        note = joined([tr("This may close onto the fault."), step.note])
        steps[key] = replace(step, test=True, note=note, replaces_fuse=was.replaces_fuse)
    own = (text for text in old.warnings if wording(text).startswith("This is a test close"))
    others = (text for text in new.warnings if "area stays isolated" not in wording(text))
    return replace(new, steps=tuple(steps.values()), warnings=(*own, *others))
