"""The network before the faults, with them isolated, during an order, and after it."""

from dataclasses import replace

from core.errors import LoopError
from core.network.state import State
from core.powerflow.flow import Flow
from core.reports.order import instruction, is_on_branch
from core.reports.restoration import plan_number
from core.restoration.result import Plan, RestorationResult
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.studies.restoration.case import Case
from reconfig_desktop.studies.restoration.desk import Walk

STAGES = {
    "before": mark("Before"),
    "faulted": mark("Faulted"),
    "restored": mark("Restored"),
    "hand": mark("By hand"),
}
#: The captions while there are plans, and a click therefore only selects.
WITH_PLANS = {
    "before": mark("Before the fault. Double-click to place or clear a fault."),
    "faulted": mark("With the fault isolated. Double-click to place or clear a fault."),
}


def before(base: Scene, case: Case) -> Scene:
    if case.present:
        caption = tr("The present state. Its ringed switches are not in their normal position.")
        changed = case.present.closed != case.network.branches.closed
        return replace(
            base, state=case.present, faults=case.faults, changed=changed, caption=caption
        )
    caption = tr("Click a bus or a branch to place a fault.")
    if case.elements:
        caption = tr("Before the fault. Click a bus or a branch to place or clear a fault.")
    return replace(base, state=case.start, caption=caption)


def faulted(base: Scene, case: Case) -> Scene:
    """The faults merely isolated: what stays dark is what a plan has to restore."""
    if not case.elements:
        return before(base, case)
    try:
        isolation = case.isolation
    except LoopError as error:
        return replace(before(base, case), faults=case.faults, caption=str(error))
    caption = tr("With the fault isolated. Click to add or clear a fault, then press Restore.")
    if case.planned:
        caption = tr("With the work isolated. Click to add or clear a place, then press Restore.")
    elif case.suggested:
        caption = tr("A suggested fault, isolated. Press Restore, or click to put it elsewhere.")
    return replace(
        base,
        state=case.start.changed("closed", isolation.boundary, False),
        faults=case.faults,
        isolation=isolation,
        tripped=isolation.tripped,
        caption=caption,
    )


def restored(base: Scene, result: RestorationResult, plan: Plan) -> Scene:
    return replace(
        base,
        state=plan.state,
        flow=plan.flow,
        faults=result.problem.faults,
        isolation=result.incident.isolation,
        changed=plan.state.closed != result.incident.start.closed,
        caption=tr(
            "After plan {number}. Double-click places or clears a fault; right-click for locks.",
            number=plan_number(result, plan),
        ),
    )


def stepped(
    base: Scene, result: RestorationResult, walk: Walk, place: int, flow: Flow | None
) -> Scene:
    """After `place` steps. Until planned work is isolated, and after a repair, nothing is out."""
    incident, network, state = result.incident, result.problem.network, walk.states[place]
    isolation, step = incident.isolation, walk.steps[place - 1] if place else None
    scene = replace(base, state=state, flow=flow, caption=tr("Before the first step."))
    if step:
        caption = tr("After step {number}: {what}.", number=place, what=instruction(network, step))
        moved = [network.branches.index[step.target]] if is_on_branch(step) else []
        scene = replace(scene, caption=caption, highlighted=moved)
    if step and step.stage == "return":
        return replace(scene, changed=state.closed != walk.plan.state.closed)
    in_service = incident.planned and (state.closed & isolation.boundary).any()
    return replace(
        scene,
        faults=result.problem.faults,
        isolation=None if in_service else isolation,
        tripped=isolation.tripped,
        changed=state.closed != incident.start.closed,
    )


def by_hand(base: Scene, case: Case, state: State, flow: Flow | None) -> Scene:
    return replace(
        base,
        state=state,
        flow=flow,
        faults=case.faults,
        isolation=case.isolation,
        changed=state.closed != case.start.closed,
        caption=tr("A what-if. Click a switch to operate it, or a bus with a contract to shed it."),
    )
