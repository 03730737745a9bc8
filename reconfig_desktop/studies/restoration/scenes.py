"""The network before the faults, with them isolated, during an order, and after it."""

from dataclasses import replace

from core.errors import LoopError
from core.network.state import State
from core.powerflow.result import Flow
from core.reports.order import instruction
from core.reports.restoration import plan_number
from core.restoration.result import Plan, RestorationResult
from core.switching.replay import supplied
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.studies.restoration.progress import OrderReplay
from reconfig_desktop.studies.restoration.situation import Situation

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


def before(base: Scene, situation: Situation) -> Scene:
    if situation.present:
        caption = tr("The present state. Its ringed switches are not in their normal position.")
        changed = situation.present.closed != situation.network.devices.closed
        return replace(
            base, state=situation.present, faults=situation.faults, changed=changed, caption=caption
        )
    caption = tr("Click a bus or a branch to place a fault.")
    if situation.elements:
        caption = tr("Before the fault. Click a bus or a branch to place or clear a fault.")
    return replace(base, state=situation.start, caption=caption)


def faulted(base: Scene, situation: Situation) -> Scene:
    """The faults merely isolated: what stays dark is what a plan has to restore."""
    if not situation.elements:
        return before(base, situation)
    try:
        isolation = situation.isolation
    except LoopError as error:
        return replace(before(base, situation), faults=situation.faults, caption=str(error))
    caption = tr("With the fault isolated. Click to add or clear a fault, then press Restore.")
    if situation.planned:
        caption = tr("With the work isolated. Click to add or clear a place, then press Restore.")
    elif situation.suggested:
        caption = tr("A suggested fault, isolated. Press Restore, or click to put it elsewhere.")
    return replace(
        base,
        state=situation.isolated,
        faults=situation.faults,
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
        isolation=result.outage.isolation,
        changed=plan.state.closed != result.outage.start.closed,
        caption=tr(
            "After plan {number}. Double-click places or clears a fault; right-click for locks.",
            number=plan_number(result, plan),
        ),
    )


def stepped(
    base: Scene, result: RestorationResult, replay: OrderReplay, place: int, flow: Flow | None
) -> Scene:
    """After `place` lines. Until planned work is isolated, and after a repair, nothing is out."""
    outage, network, state = result.outage, result.problem.network, replay.states[place]
    isolation, line = outage.isolation, replay.lines[place - 1] if place else None
    scene = replace(base, state=state, flow=flow, caption=tr("Before the first step."))
    if line:
        caption = tr("After step {number}: {what}.", number=place, what=instruction(network, line))
        moved = [network.branches.index[line.step.target]] if line.step.device else []
        scene = replace(scene, caption=caption, highlighted=moved)
    if line and line.step.stage == "return":
        return replace(scene, changed=state.closed != replay.plan.state.closed)
    in_service = outage.planned and bool(
        (supplied(network, state) & isolation.out_buses).any()
        or (state.closed & isolation.boundary).any()
    )
    return replace(
        scene,
        faults=result.problem.faults,
        isolation=None if in_service else isolation,
        tripped=isolation.tripped,
        changed=state.closed != outage.start.closed,
    )


def by_hand(base: Scene, situation: Situation, state: State, flow: Flow | None) -> Scene:
    return replace(
        base,
        state=state,
        flow=flow,
        faults=situation.faults,
        isolation=situation.isolation,
        changed=state.closed != situation.start.closed,
        caption=tr("A what-if. Click a switch to operate it, or a bus with a contract to shed it."),
    )
