"""The network before the faults, with them isolated, and restored."""

from dataclasses import replace

import numpy as np

from core.errors import LoopError
from core.reports.restoration import plan_number
from core.restoration.result import Plan, RestorationResult
from core.text import mark, tr
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.studies.restoration.case import Case

STAGES = {"before": mark("Before"), "faulted": mark("Faulted"), "restored": mark("Restored")}
#: The captions while there are plans, and a click therefore only selects.
WITH_PLANS = {
    "before": mark("Before the fault. Double-click to place or clear a fault."),
    "faulted": mark("With the fault isolated. Double-click to place or clear a fault."),
}


def before(base: Scene, case: Case) -> Scene:
    caption = tr("Click a bus or a branch to place a fault.")
    if case.elements:
        caption = tr("Before the fault. Click a bus or a branch to place or clear a fault.")
    return replace(base, state=case.start, locked=case.locked_rows, caption=caption)


def faulted(base: Scene, case: Case) -> Scene:
    """The faults merely isolated: what stays dark is what a plan has to restore."""
    scene = before(base, case)
    if not case.elements:
        return scene
    try:
        isolation = case.isolation
    except LoopError as error:
        return replace(scene, faults=case.faults, caption=str(error))
    caption = tr("With the fault isolated. Click to add or clear a fault, then press Restore.")
    if case.suggested:
        caption = tr("A suggested fault, isolated. Press Restore, or click to put it elsewhere.")
    return replace(
        scene,
        state=case.start.changed("closed", isolation.boundary, False),
        faults=case.faults,
        isolation=isolation,
        tripped=isolation.tripped,
        caption=caption,
    )


def restored(base: Scene, result: RestorationResult, plan: Plan) -> Scene:
    network, conditions = result.problem.network, result.conditions
    return replace(
        base,
        state=plan.state,
        flow=plan.flow,
        faults=result.problem.faults,
        isolation=conditions.isolation,
        changed=plan.state.closed != conditions.start.closed,
        locked=np.flatnonzero(network.branches.switchable & ~conditions.movable),
        caption=tr(
            "After plan {number}. Click to select; double-click to place or clear a fault.",
            number=plan_number(result, plan),
        ),
    )
