"""Scale the loads so that the power flow meets what was measured."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.measurements.allocation import Allocation
from core.measurements.areas import find_areas
from core.measurements.distrust import MET
from core.measurements.gauges import I_A, NOISE_A, Findings, Gauges, by_element, make_gauges
from core.measurements.loading import Group, Loading
from core.measurements.moment import covered, profile_time
from core.measurements.own_readings import OwnReadings
from core.measurements.search import AllocationSearch, Found
from core.measurements.snapshot import Snapshot
from core.measurements.trials import Trial, Trials, trials_of
from core.network.model import Flags, Network
from core.network.profiles import shown
from core.network.state import State
from core.network.topology import trace
from core.powerflow.flow import with_holds
from core.text import listing, number, tr


def allocate(
    network: Network,
    state: State,
    snapshot: Snapshot,
    at: str | None = None,
    balanced: bool = False,
    earlier: Allocation | None = None,
) -> Allocation:
    """`network` is the user's own, and `state` has the snapshot's switch positions already.

    `at` is the time of the profiles to assume, if they do not cover the snapshot's own. Loads that
    no usable measurement decides keep their factors from the `earlier` allocation. A value that
    cannot be used is named in the result, and raises nothing.
    """
    if network.measured:
        raise ValueError("The loads of this network are allocated already.")
    at = profile_time(network, snapshot.time, at) or covered(
        network, earlier.at if earlier else None
    )
    studied, loading, out = network.as_studied(balanced), Loading(network, at), Findings()
    if len(state.held) != len(studied.phase_regulators):
        state = with_holds(studied, state)
    supplied = trace(studied, state.closed, state.roots(studied)).supplied
    points = by_element(network, snapshot.readings, out)
    gauges = make_gauges(network, state, supplied, points, studied.per_phase, out)
    own = OwnReadings(loading, state, supplied, points, out)
    kept, v_pu = _carried(earlier, at), None
    new: list[Group] = []
    if len(gauges) or own.points:
        trials = trials_of(studied, state, loading, gauges.terminals(network))
        new, v_pu = _fitted(trials, gauges, own, supplied, kept, out)
    own.report(v_pu)
    new += own.groups(v_pu)
    groups = _with_sizes(loading, [*_left_over(kept, new), *new])
    notes = (*_notes(network, snapshot, at, groups), *out.notes)
    unused = (*snapshot.unused, *out.unused)
    rows = tuple(out.rows)
    return Allocation(
        snapshot.name, snapshot.time, at, groups, own.outputs(v_pu), rows, unused, notes
    )


def _carried(earlier: Allocation | None, at: str | None) -> list[Group]:
    """A customer who drew nothing then, or exported, may well be drawing by now."""
    if earlier is None or (earlier.at and not at):
        return []
    basis = {} if earlier.at else {"profiles": "tables"}
    return [
        replace(group, kept=True, basis=basis.get(group.basis, group.basis))  # type: ignore[arg-type]
        for group in earlier.groups
        if group.basis != "kw" or group.after_kw > group.before_kw
    ]


def _fitted(
    trials: Trials,
    gauges: Gauges,
    own: OwnReadings,
    supplied: Flags,
    kept: Sequence[Group],
    out: Findings,
) -> tuple[list[Group], np.ndarray | None]:
    """Return the groups that the flows decide, and each bus's voltage with them."""
    network, state, loading = trials.network, trials.state, trials.loading
    output_kva = state.following(network, loading.output_factor).output_kva
    before = any_flow = trials.solve(loading.kva, output_kva)
    for share in (0.3, 0.02):
        any_flow = any_flow or trials.solve(share * loading.kva, share * output_kva)
    found = None
    if any_flow:
        areas = find_areas(network, state, supplied, np.unique(gauges.edge), any_flow.i_a)
        gauges = gauges.facing(areas.upper_end[np.searchsorted(areas.edge, gauges.edge)])
        v_pu = any_flow.v_pu if before else np.ones(len(supplied))
        while not (
            found := (search := AllocationSearch(trials, gauges, areas, own, kept)).run(v_pu)
        ):
            if not own.refuse_largest():
                break
    if not found:
        cause = tr("The power flow does not converge, whatever the loads below it.")
        for reading in gauges.reading:
            out.compare(reading, None, None, cause)
        return [], None
    _report(network, gauges, before, found, out)
    return _groups(search, found), found.trial.v_pu


def _report(
    network: Network, gauges: Gauges, before: Trial | None, found: Found, out: Findings
) -> None:
    after = found.sign * gauges.values(gauges.cells(found.trial))
    at_first = before and (found.sign * gauges.values(gauges.cells(before))).tolist()
    sites = np.r_[network.branches.from_bus, network.sources.bus, network.generators.bus]
    noise = NOISE_A * np.where(gauges.quantity == I_A, 1, network.buses.kv[sites[gauges.edge]])
    error = abs(after - gauges.value)
    # One that was given up may be met all the same, as the total of measured feeders often is.
    is_met = (error <= MET * found.size) | (np.maximum(abs(after), abs(gauges.value)) < noise / 10)
    for at, reading in enumerate(gauges.reading):
        cause = "" if is_met[at] else found.causes.get(at, "")
        out.compare(reading, at_first[at] if at_first else None, after[at], cause)
        if not cause and not is_met[at]:
            text = tr(
                "At {id} the power flow comes no nearer than {value}% to the measurement.",
                id=reading.id,
                value=number(100 * error[at] / found.size[at], 1),
            )
            out.notes.append(text)
    turned = [at for at in np.flatnonzero(found.sign < 0).tolist() if at not in found.causes]
    if ids := dict.fromkeys(gauges.reading[at].id for at in turned):
        text = tr("Power towards the source is taken to be positive at {ids}.", ids=listing(ids))
        out.notes.append(text)


def _groups(search: AllocationSearch, found: Found) -> list[Group]:
    """An area whose own measurements were given up goes with the one above it."""
    areas, buses, names = search.areas, search.loading.network.buses, {}
    for at, reading in reversed(list(enumerate(search.gauges.reading))):
        if at not in found.causes:
            names[int(search.area[at])] = reading.id
    groups: dict[tuple[object, ...], Group] = {}
    for area in np.flatnonzero(found.decided).tolist():
        upper = area
        while upper >= 0 and upper not in names:
            upper = int(areas.parent[upper])
        name = names.get(upper) or search.gauges.reading[int((search.area == area).argmax())].id
        if ids := tuple(buses.ids(search.free & (areas.of_bus == area))):
            scale, reactive = map(tuple, (found.factors[area].T.round(7) + 0.0).tolist())
            group = Group(name, ids, scale, reactive, "tables" if search.idle[area] else "profiles")
            if like := groups.get(key := (name, scale, reactive, group.basis)):
                group = replace(like, buses=like.buses + ids)
            groups[key] = group
    return list(groups.values())


def _left_over(kept: Sequence[Group], groups: Sequence[Group]) -> list[Group]:
    taken = {name for group in groups for name in group.buses}
    return [replace(g, buses=tuple(name for name in g.buses if name not in taken)) for g in kept]


def _with_sizes(loading: Loading, groups: Sequence[Group]) -> tuple[Group, ...]:
    """Those that still have a bus in the network, each with its load before and after."""
    before, after = (loading.by_bus(kva).real for kva in (loading.kva, loading.with_groups(groups)))
    return tuple(
        replace(group, before_kw=float(before[rows].sum()), after_kw=float(after[rows].sum()))
        for group in groups
        if (rows := loading.rows_of(group))
    )


def _notes(
    network: Network, snapshot: Snapshot, at: str | None, groups: Sequence[Group]
) -> list[str]:
    notes, own_time = [], snapshot.time.isoformat(timespec="minutes") if snapshot.time else None
    if at and at != covered(network, own_time):
        notes.append(tr("The measurements stand for {time} of the profiles.", time=shown(at)))
    elif not at and network.profiles and groups:
        notes.append(
            tr(
                "The snapshot has no time, so a study at a chosen time takes its loads from the "
                "profiles alone."
            )
        )
    if names := dict.fromkeys(group.name for group in groups if group.kept):
        text = tr(
            "The loads below {ids} have no usable measurement, and keep their earlier factors.",
            ids=listing(names),
        )
        notes.append(text)
    return notes
