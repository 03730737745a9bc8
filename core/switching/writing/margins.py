"""Flag the steps that the limits allow only by an exception, or only just.

A regulator that has moved comes to rest anywhere in its band, so in the field it may stand one tap
from where our flow has it.
"""

from itertools import pairwise

import numpy as np

from core.network.model import Flags, Floats
from core.outage.judge import TAP_PLAY
from core.powerflow.limits import BAND_SLACK_PU, Limits, Violation
from core.powerflow.result import Flow
from core.powerflow.taps import band_top_pu, holds_forwards, tap_steps
from core.switching.sequencer.position import Position
from core.switching.sequencer.simulator import Simulator
from core.switching.sequencer.taps import nearest_above
from core.text import number, tr


def overload_cautions(sim: Simulator, path: list[Position]) -> list[str]:
    """Return each position's caution for an overload that isolating alone brings, or an empty text.

    The limits allow it, as isolating must be possible. The step that adds to it is still no
    ordinary one. It happens where the fault takes out a generator, or one side of a loop.
    """
    outage, network, found = sim.outage, sim.network, [""] * len(path)
    if not (first := path[0].flow):
        return found
    limits, spare = outage.limits_before.allowing(first), 1 + TAP_PLAY["max_a"] * network.per_phase
    most_a = limits.most_a.reshape(len(first.i_a), -1).max(axis=1) * spare
    if not (is_over := outage.flow(outage.isolated).i_a > most_a).any():
        return found
    for index, (before, at) in enumerate(pairwise(path), 1):
        if at.flow and before.flow:
            share = at.flow.i_a / np.maximum(most_a, before.flow.i_a * spare).clip(1e-9) * is_over
            if share[row := int(share.argmax())] > 1 + 1e-3:
                amperes = float(at.flow.i_a[row]), float(network.rated_a[row])
                limit = Violation("max_a", network.branches.id[row], *amperes)
                found[index] = tr(
                    "After this step {limit}. Relieve it first if you can.", limit=limit
                )
    return found


def marginal_notes(sim: Simulator, path: list[Position]) -> list[str]:
    """Return each position's flag, or an empty text. One that only goes on gets a short one."""
    network, notes = sim.network, [""]
    if not len(rows := network.regulator_branch):
        return notes * len(path)
    at_fault, lasts = tap_steps(network, sim.outage.prior_flow), False
    # By the return, hours of changing load have moved every regulator.
    moved = (tap_steps(network, path[0].flow) != at_fault) | sim.is_return
    for before, at in pairwise(path):
        moved |= tap_steps(network, at.flow) != at_fault
        passed = near = at_rest = ""
        if at.flow and at.flow is not before.flow:
            unsure = nearest_above(network, at.flow, rows[moved].tolist()) >= 0
            limits = sim.outage.limits_in(at.state, sim.limits)
            play_pu, at_once = np.where(unsure, TAP_PLAY["v_max"], 0.0), at.flow.sudden or at.flow
            play_pu = np.array([play_pu, np.maximum(play_pu, _up_to_band(sim, at.flow))])
            at_rest = _near(sim, limits, at.flow, play_pu)
            play_pu = np.maximum(play_pu, _band_pu(sim, before.flow, at_once))
            jump = _near(sim, limits, at_once, play_pu)
            near, lasts = at_rest or jump, lasts and bool(at_rest)
            passed = _passed(at.marginal) if at.marginal else ""
        else:
            near = at_rest = notes[-1] * lasts
        if near and lasts:
            near = tr("Still within the regulators' play of a limit.")
        notes.append("" if at.breach else passed or near)
        lasts = bool(notes[-1] and (at_rest or (at.marginal and not at.marginal.sudden)))
    return notes


def set_too_high(sim: Simulator, flow: Flow) -> Flags:
    """By regulator: its band reaches past the upper limit, and the order has changed its load."""
    rows, before_a = sim.network.regulator_branch, sim.outage.prior_flow.i_a
    is_changed = abs(flow.i_a - before_a)[rows] > TAP_PLAY["max_a"] * before_a[rows]
    is_high = band_top_pu(sim.network) > sim.options.v_max + BAND_SLACK_PU
    return np.asarray(is_high & is_changed & (flow.i_a[rows] > 0))


def _up_to_band(sim: Simulator, flow: Flow) -> Floats:
    """By bus: the band of the nearest regulator, if that one is `set_too_high`."""
    network, table = sim.network, sim.network.phase_regulators
    rows, band_pu = network.regulator_branch, np.zeros(len(network.branches) + 1)
    np.maximum.at(band_pu, rows, table.band_v / table.set_v * set_too_high(sim, flow))
    return np.asarray(band_pu[nearest_above(network, flow, rows.tolist())])


def _passed(limit: Violation) -> str:
    if limit.kind != "capacitor_hunts":
        return tr("Within the regulators' play, {cause}.", cause=limit)
    return tr(
        "The capacitor at bus {id} may switch on and off until the regulators are released. "
        "Release them at once.",
        id=limit.element,
    )


def _band_pu(sim: Simulator, before: Flow | None, at_once: Flow) -> Floats:
    """Downwards and upwards, by bus: the band of the nearest regulator, if its voltage jumps so.

    Nobody knows where in its band that regulator stood, and the jump starts from there. A free
    regulator below one that is held for the step had made up for that one too, so both bands count.
    """
    network, prior = sim.network, sim.outage.prior_flow
    assert at_once.phases and prior.phases
    was_pu = before.phases.judged_pu if before and before.phases else prior.phases.judged_pu
    was_pu = np.where(np.isnan(was_pu), prior.phases.judged_pu, was_pu)
    rise_pu = at_once.phases.judged_pu - was_pu
    jumps = (np.array([-rise_pu, rise_pu]) > TAP_PLAY["v_max"]).any(axis=2)
    table, rows = network.phase_regulators, network.regulator_branch
    band_pu = np.zeros(len(network.branches) + 1)  # The last is for buses below no regulator.
    band_pu[rows] = table.band_v / table.set_v
    nearest = nearest_above(network, at_once, rows.tolist())
    play_pu = band_pu[nearest] * jumps
    if holds_forwards(at_once):
        held = nearest_above(
            network, at_once, rows[at_once.phases.control["held"][: len(rows)]].tolist()
        )
        is_free = (held >= 0) & (held != nearest)
        play_pu = np.where(is_free, band_pu[nearest] + band_pu[held], play_pu)
    return np.asarray(play_pu)


def _near(sim: Simulator, limits: Limits, flow: Flow, play_pu: Floats) -> str:
    """Name a voltage that is within its bus's `play_pu` of a limit, or else such a current."""
    play_pu = np.broadcast_to(play_pu, (2, len(flow.v_pu)))  # downwards and upwards
    unsure = np.asarray(play_pu.any(axis=0))
    if not (flow.phases and flow.feeding is not None and unsure.any()):
        return ""
    network, buses = sim.network, np.flatnonzero(unsure)
    v_pu, shape = flow.phases.judged_pu[buses], (len(unsure), -1)
    low, high = limits.v_min_pu.reshape(shape)[buses], limits.v_max_pu.reshape(shape)[buses]
    down_pu, up_pu = play_pu[:, buses, None]
    rooms = (v_pu - low - down_pu) * (down_pu > 0), (high - v_pu - up_pu) * (up_pu > 0)
    room_pu = np.nan_to_num(np.minimum(*rooms))
    if room_pu.min() < 0:
        bus, phase = np.unravel_index(room_pu.argmin(), room_pu.shape)
        return tr(
            "Bus {id} is at {value} pu, and may pass its limit by where the regulators rest.",
            id=network.buses.id[buses[bus]],
            value=number(float(v_pu[bus, phase]), 4),
        )
    rows = flow.feeding[buses]
    loading = (flow.phases.i_a / limits.most_a.reshape(len(flow.i_a), -1).clip(1e-9))[rows].max(
        axis=1
    )
    if not 1 - TAP_PLAY["max_a"] < loading.max() <= 1:
        return ""
    return tr(
        "Branch {id} carries {value} A, and may pass its limit by where the regulators rest.",
        id=network.branches.id[row := rows[loading.argmax()]],
        value=number(float(flow.i_a[row]), 1),
    )
