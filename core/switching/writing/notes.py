"""What an order says beside each step that changes the network."""

from itertools import takewhile

import numpy as np

from core.network.model import Flags
from core.network.schema import AT_BOTH, BREAKER, RECLOSER
from core.switching.sequencer.position import Position
from core.switching.sequencer.simulator import Simulator
from core.text import joined, listing, number, tr

#: A generator that gives this much could move a feeder's voltage by controlling its own.
LARGE_KVA = 250.0


def note_for(sim: Simulator, before: Position, at: Position, later: list[Position]) -> str:
    if at.action in ("open", "close"):
        return _switch_note(sim, before, at, later)
    if at.action == "hold_tap":
        return _hold_note(sim, at, later)
    if at.action == "release_tap":
        return tr("Let it come to rest before the next step.")
    if at.action == "dispatch":
        return _unit_note(sim, before, at)
    if at.action in ("energise", "de_energise"):
        return _change_of_supply(sim, before, at)
    return tr("Block of {load} kW.", load=number(sim.outage.block_kva[at.row].real))


def fixed_outputs(sim: Simulator, before: Position, at: Position, later: list[Position]) -> str:
    """Return what large generators must be set to before a step gives them another supply.

    The flows know no voltage control, which on another feeder would give other voltages. A
    generator that has tripped and waits for a step of its own is given its reactive output there.
    """
    generators, sites = sim.network.generators, sim.sites
    after = later[0] if later and later[0].action == "resume" else at
    reconnects = (before.tripped > after.tripped) & generators.automatic
    if at.parallel_deg is not None:  # The step that ends the parallel moves them.
        after = next((each for each in later if each.parallel_deg is None), after)
    stays_on = ~before.tripped & ~after.tripped
    was, now = before.tree, after.tree
    is_moved = stays_on & ((was.root != now.root) | (was.feeder != now.feeder))[sites]
    output_kva = sim.outage.running(after.state).output_kva
    is_large = (abs(output_kva) >= LARGE_KVA) & (abs(output_kva.imag) >= 1)
    return joined(
        tr(
            "If generator {id} controls its voltage, first have it set to a fixed output of "
            "{q} kvar until this order ends. The voltages are checked for that.",
            id=generators.id[unit],
            q=number(output_kva[unit].imag),
        )
        for unit in np.flatnonzero(is_large & (reconnects | is_moved)).tolist()
    )


def why_urgent(sim: Simulator, at: Position) -> str:
    """Return the reason for a step that makes dead what nothing has cleared."""
    if sim.outage.isolation.supply_lost:
        return tr("Do this first: another source is feeding the lost infeed backwards.")
    reason = tr("Do this at once: the place is live, and nothing has cleared it.")
    if at.action == "de_energise":
        return joined([reason, tr("No switch can make it dead as soon.")])
    return joined([reason, tr("Block reclosing.") if _recloses(sim, at) else ""])


def _recloses(sim: Simulator, at: Position) -> bool:
    return at.action == "open" and sim.network.devices.kind[at.row] in (BREAKER, RECLOSER)


def caution_for(sim: Simulator, at: Position) -> str:
    """Return the rules that a step has to break; empty if there are none."""
    found = []
    if at.under_load:
        found.append(
            tr(
                "{id} is a disconnector under load, and the data name no switch that can take the "
                "load off it. De-energise it at the substation before it is operated.",
                id=sim.network.devices.id[at.row],
            )
        )
    if at.breach:
        cause = at.breach.cause
        found.append(tr("After this step {cause}. No way round it was found.", cause=cause))
    return joined(found)


def load_kw(sim: Simulator, at: Position, buses: Flags) -> float:
    outage = sim.outage
    return float(
        outage.load_kva[buses].sum().real - outage.block_kva[buses & at.state.shed].sum().real
    )


def both_ends(sim: Simulator, device: int) -> str:
    """Where the branch itself is the place of work, and one id stands for a switch at each end."""
    devices = sim.network.devices
    is_out = sim.outage.isolation.out_branches[devices.branch[device]]
    return tr("At both ends.") if is_out and devices.end[device] == AT_BOTH else ""


def _hold_note(sim: Simulator, at: Position, later: list[Position]) -> str:
    units = sim.network.regulator_branch == at.row
    held = takewhile(lambda each: (each.state.held == at.state.held)[units].all(), [at, *later])
    flows = (each.flow for each in held)
    if any(flow.backwards[units].any() for flow in flows if flow and flow.backwards is not None):
        return tr("It will be fed backwards, and would run to the end of its range.")
    return tr("Where it stands, the switching that follows would take a voltage out of its limits.")


def _switch_note(sim: Simulator, before: Position, at: Position, later: list[Position]) -> str:
    if at.parallel_deg is not None:
        angle = number(at.parallel_deg, 1)
        return tr("Makes a parallel, {angle}° apart. Do the next step at once.", angle=angle)
    if before.parallel_deg is not None:
        return tr("Ends the parallel.")
    notes = (
        _why_temporary(sim, before, at, later) if at.action == "open" else "",
        _change_of_supply(sim, before, at) or _purpose(sim, before, at),
        both_ends(sim, at.row),
    )
    return joined(notes)


def _change_of_supply(sim: Simulator, before: Position, at: Position) -> str:
    was, now = sim.live_buses(before), sim.live_buses(at)
    has_load = sim.occupied[at.live != before.live].any()
    if (now & ~was).any():
        if not has_load:
            return tr("Energises a section that has no load.")
        return tr("Picks up {load}.", load=_load(sim, at, now & ~was))
    if not (was & ~now).any():
        return ""
    note = tr("Interrupts {load}.", load=_load(sim, at, was & ~now))
    note = note if has_load else tr("De-energises a section that has no load.")
    # One that ran on by itself would be out of phase when its section is picked up again.
    running = at.tripped & ~before.tripped & (before.state.output_kva != 0)
    if ids := listing(sim.network.generators.ids(running & ~sim.network.generators.automatic)):
        return joined([note, tr("Confirm that these generators have tripped: {ids}.", ids=ids)])
    return note


def _purpose(sim: Simulator, before: Position, at: Position) -> str:
    """Of a step that changes no bus's supply."""
    is_dead, opens = sim.is_dead(before, at.row), at.action == "open"
    if is_dead and sim.disconnector[at.row]:
        return tr("Confirm first that it is dead.")
    if sim.outage.isolation.boundary[at.row] and sim.outage.isolation.supply_lost:
        return tr("Separates the lost infeed, which may come back without warning.")
    if sim.outage.isolation.boundary[at.row]:
        return tr("Bounds the isolated zone.")
    if is_dead:
        return tr("Splits the dead section.") if opens else tr("Joins dead sections.")
    if (at.live != before.live).any():
        return tr("De-energises the branch.") if opens else tr("Energises the branch.")
    return tr("Takes it out of parallel.") if opens else tr("Puts it back in parallel.")


def _why_temporary(sim: Simulator, before: Position, at: Position, later: list[Position]) -> str:
    switching = [step.row for step in later if step.action in ("open", "close")]
    if at.row not in switching:
        return ""
    dead = [row for row in switching[: switching.index(at.row)] if sim.disconnector[row]]
    if dead and not sim.is_dead(before, dead[0]) and sim.is_dead(at, dead[0]):
        return tr("Temporary, to make {id} dead.", id=sim.network.devices.id[dead[0]])
    return tr("Temporary: a later step closes it again.")


def _unit_note(sim: Simulator, before: Position, at: Position) -> str:
    was, now, unit = sim.live_buses(before), sim.live_buses(at), at.row
    if at.state.forming[unit]:
        load = _load(sim, at, now & ~was)
        return tr("Confirm first that its section is dead. Picks up {load}.", load=load)
    if before.state.forming[unit]:
        return tr("Ends the island. Interrupts {load}.", load=_load(sim, at, was & ~now))
    if before.tripped[unit] and before.state.output_kva[unit] and at.state.output_kva[unit]:
        return tr("Returns after its trip.")
    return ""


def _load(sim: Simulator, at: Position, buses: Flags) -> str:
    kw = load_kw(sim, at, buses)
    load = number(kw, 2 if 0 < kw < 1 else 0)
    if (customers := float(sim.customers @ buses)) == 1:
        return tr("{load} kW, one customer", load=load)
    if customers:
        return tr("{load} kW, {count} customers", load=load, count=number(customers))
    return tr("{load} kW", load=load)
