"""Why load stays dark in a plan."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from core.network.model import Floats
from core.network.state import State
from core.network.topology import components
from core.outage.hours import Measures, hours_of
from core.outage.judge import judge
from core.outage.outage import Outage
from core.powerflow.limits import Violation
from core.powerflow.result import Flow
from core.restoration.options import CostOptions
from core.restoration.planner.settings import settings_for
from core.restoration.result import DarkSection
from core.restoration.rules import usable_switches

ROUTES_TRIED = 4

#: Of several ways to feed a section, the one that comes nearest to working is reported.
_NEAREST_FIRST = ("choice", "cost", "operations", "limit", "collapse")


def dark_sections(
    outage: Outage, state: State, flow: Flow, options: CostOptions
) -> tuple[DarkSection, ...]:
    """Try to feed each unserved section whole, and report what stands in the way."""
    network, supplied, found = outage.network, flow.supplied, []
    dark, lost = outage.isolation.affected & ~supplied, outage.lost_share(flow) * supplied
    if buses := tuple(network.buses.named(lost > 0)):
        found.append(DarkSection(buses, float(outage.size_kva @ lost), "phase"))
    if not dark.any():
        return tuple(found)
    section = np.where(supplied, -1, components(network, state.closed))
    routes = _routes(outage, state, section)
    for label in np.unique(section[dark]).tolist():
        members = np.flatnonzero(dark & (section == label))
        buses = tuple(network.buses.named(dark & (section == label)))
        if not buses:
            continue
        kva = float(outage.size_kva[members].sum())
        if kva == 0 or label not in routes:
            found.append(DarkSection(buses, kva, "no_load" if label in routes else "no_path"))
            continue
        trials = [
            _try(outage, state, options, route, buses, kva)
            for route in routes[label][:ROUTES_TRIED]
        ]
        found.append(min(trials, key=_distance))
    return tuple(sorted(found, key=lambda section: -section.kva))


def _routes(outage: Outage, state: State, section: np.ndarray) -> dict[int, list[list[int]]]:
    """For each dark section, the shortest lists of branches that join it to supplied buses (-1)."""
    branches = outage.network.branches
    left, right = section[branches.from_bus], section[branches.to_bus]
    ways = defaultdict(list)
    for branch in np.flatnonzero(usable_switches(outage) & (left != right)).tolist():
        ways[left[branch]].append((branch, int(right[branch])))
        ways[right[branch]].append((branch, int(left[branch])))
    routes: dict[int, list[list[int]]] = {-1: [[]]}
    ring = [-1]
    while ring:
        outer = defaultdict(list)
        for near in ring:
            for branch, far in ways[near]:
                if far not in routes:
                    outer[far].append([*routes[near][0], branch])
        routes |= outer
        ring = list(outer)
    return routes


def _try(
    outage: Outage,
    state: State,
    options: CostOptions,
    route: list[int],
    buses: tuple[str, ...],
    kva: float,
) -> DarkSection:
    network = outage.network
    devices = [
        row for branch in route for row in network.devices.on(branch) if not state.closed[row]
    ]
    trial, through = state.changed("closed", devices, True), network.devices.id[devices[0]]
    broken, peak_a = _limits_in_the_way(outage, trial)
    if broken is None:
        return DarkSection(buses, kva, "collapse", through)
    if broken:
        settings = settings_for(outage, trial, broken, peak_a, options.reach_margin)
        return DarkSection(buses, kva, "limit", through, broken[0], settings)
    before, after = ((s.closed != outage.start.closed).sum() for s in (state, trial))
    if options.max_operations is not None and after > options.max_operations:
        return DarkSection(buses, kva, "operations", through)
    rows = [network.buses.index[bus] for bus in buses]
    saving = options.unserved_rate * network.buses.priority[rows] @ outage.size_kva[rows]
    dearer = options.switch_cost * (after - before) >= saving
    return DarkSection(buses, kva, "cost" if dearer else "choice", through)


def _limits_in_the_way(outage: Outage, state: State) -> tuple[Sequence[Violation] | None, Floats]:
    """None if the voltage collapses. With each branch's greatest current until the repair."""
    if not outage.horizon:
        verdict = judge(outage, state)
        return (verdict.violations, verdict.flow.i_a) if verdict.flow else (None, np.zeros(0))
    hours = hours_of(outage)
    measures = Measures.steady(state, outage.horizon.count)
    readings = hours.read(measures, np.arange(outage.horizon.count))
    if np.isinf(readings.excess).any():
        return None, np.zeros(0)
    rows = {int(readings.excess.argmax())}
    if outage.network.devices.have_settings:  # Another limit may bind at another hour.
        rows |= {int(readings.lowest_pu.argmin()), int(readings.v_max_pu.argmax())}
        rows.add(int((readings.i_a / outage.network.rated_a).max(axis=1).argmax()))
    breaches = [hours.breach(measures, row) for row in sorted(rows) if readings.excess[row]]
    if not breaches and (breach := hours.first_breach(measures, readings)):
        breaches = [breach]
    broken = [each for breach in breaches for each in breach.violations]
    return sorted(broken, key=lambda each: -each.severity), readings.i_a.max(axis=0)


def _distance(section: DarkSection) -> tuple[int, bool, float]:
    severity = section.violation.severity if section.violation else 0
    return _NEAREST_FIRST.index(section.cause), not section.settings, severity
