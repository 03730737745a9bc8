"""Tries a new remote switch on one branch."""

from dataclasses import replace
from functools import partial

import numpy as np

from core.outage.outage import Outage
from core.reliability_indices.automation.result import Place
from core.reliability_indices.automation.trials import NONE, Trials
from core.reliability_indices.result import Indices
from core.screening.problem import fault_at


def _with_switch(branch: str, bus: str, outage: Outage) -> Outage:
    """Add the switch. Every branch has a row among the devices already, so the states still fit."""
    network, movable = outage.network.with_new_switch(branch, bus), outage.movable.copy()
    movable[network.devices.on(network.branches.index[branch])] = True
    return replace(outage, network=network, movable=movable)


def try_new_switch(trials: Trials, branch: int) -> Place:
    """Put a switch at the branch's upper end, and plan again each fault that cuts it off."""
    problem, layout, network = trials.problem, trials.layout, trials.problem.network
    first, end = layout.first[branch], layout.end[branch]
    names = (
        network.branches.id[branch],
        network.buses.id[layout.tree.parent[layout.tree.order[first]]],
    )
    change, total, parts = partial(_with_switch, *names), trials.known[NONE].copy(), []
    for key, waits in trials.base.items():
        if trials.dark(waits)[first]:
            nodes = problem.nodes[key[1]]
            positions, total = layout.position_of(nodes), total - trials.part(key, waits)
            below = (first <= positions) & (positions < end)
            parts += [(key, own) for own in (nodes[below], nodes[~below]) if len(own)]
    zone, jobs = trials.runner.planner.feeders[0].zone, []
    for key, nodes in parts:  # A fault in the zone that is cut in two needs a plan of its own.
        job = trials.job(
            key, trials.searches or zone[nodes[0]] == zone[len(network.buses) + branch]
        )
        case = replace(job.case, faults=fault_at(network, int(nodes[0])))
        jobs.append(job._replace(case=case, change=change))
    for (key, nodes), waits in zip(parts, trials.plan(jobs), strict=True):
        total += trials.part(key, waits, nodes)
    return Place(*names, Indices(*(np.maximum(total, 0) + problem.other_indices()).tolist()))
