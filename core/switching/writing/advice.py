"""The warnings of an order: what its crews and its customers must know."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.outage.judge import judge
from core.outage.outage import Outage
from core.outage.way_back import WayBack
from core.switching.order.steps import Step, line_numbers
from core.switching.sequencer.simulator import Simulator
from core.switching.timetable.timetable import Timetable
from core.switching.writing.lasting import LastingStates
from core.switching.writing.warnings import a_few
from core.text import mark, number, tr

_INTERRUPTS = mark("Switching interrupts {load} for up to {time} min, at buses {ids}.")
_RETURN_INTERRUPTS = mark("The return interrupts {load} for up to {time} min, at buses {ids}.")
_SWITCHED_EARLIER = mark(
    "With the earlier switching as it stands, this order passes a limit: {limit}. "
    "Relieve that first if you can."
)
_LOOP_OPENED = mark(
    "Isolating leaves less to carry the load than before, so this order passes a limit: {limit}. "
    "Relieve that first if you can."
)


def warnings_for(
    there: Timetable, back: Timetable | None, steps: Sequence[Step]
) -> tuple[str, ...]:
    both, sim = [there, back] if back else [there], there.sim
    lasting = LastingStates(sim.network)
    lasting.add(sim, there.path[-1])
    found = [*common_warnings(sim, steps, lasting), *_after_earlier_switching(there)]
    found += _locked_ties(there)
    found += _interruption(there, _INTERRUPTS)
    found += _interruption(back, _RETURN_INTERRUPTS) if back else ()
    found += [*_of_the_timetable(there, back), *_not_limits(there)]
    if any(at.parallel_deg is not None for timetable in both for at in timetable.path):
        found.append(_of_parallels(sim.outage))
        minutes = max(timetable.longest_parallel_minutes() for timetable in both)
        if there.sim.outage.crews and minutes > there.sim.options.remote_minutes + 1e-6:
            text = tr(
                "With these crews a parallel stays closed for {time} min. Send one more, or never "
                "parallel.",
                time=number(minutes),
            )
            found.append(text)
    return (*found, *_emergency(there), *(_on_return(there) if back else ()))


def common_warnings(
    sim: Simulator, steps: Sequence[Step], lasting: LastingStates, is_fixed: Flags | bool = True
) -> Iterator[str]:
    """Yield the warnings that every order has, a storm's too, whatever its timetable.

    `is_fixed` marks the generators that are part of the network, as a mobile one is not.
    """
    yield from _of_the_state(sim.outage)
    for line, step in zip(line_numbers(steps), steps, strict=True):
        if step.caution:
            yield tr("Step {number}: {caution}", number=line, caution=step.caution)
    yield from _stand_ins(sim.outage)
    yield from _back_feed(sim, is_fixed)
    formed = [step.target for step in steps if step.grid_forming]
    for name in dict.fromkeys([*formed, *sim.network.generators.ids(sim.target.forming)]):
        yield tr(
            "Generator {id} runs an island. Never close the island onto a live feeder.", id=name
        )
    yield from lasting.warnings()


def short_of_home(back: Timetable, way: WayBack) -> Iterator[str]:
    """Say what keeps a return from ending in the state before the incident."""
    outage = back.sim.outage
    devices = outage.network.devices
    if ids := a_few(devices.ids(way.waits_for)):
        yield tr("The return stops at a hold, since no step may work {ids}.", ids=ids)
    if way.cause:
        left = (way.state.closed != outage.home.closed) & ~way.waits_for
        yield tr(
            "The return does not go all the way, because then {cause}. Switches that it leaves "
            "as they are: {ids}.",
            cause=way.cause,
            ids=a_few(devices.ids(left)) or tr("nothing"),
        )


def _of_the_state(outage: Outage) -> Iterator[str]:
    if outage.present.as_built:
        yield tr("NOT FOR SWITCHING: this order ignores the present state and its tags.")
    if outage.isolation.unconfirmed:
        yield tr(
            "The fault's place is not confirmed. The whole suspect area stays isolated, and nobody "
            "may work in it. Confirm the place, and restore again."
        )
    if outage.isolation.no_trip:
        yield tr(
            "Nothing has tripped. Keep everyone away from the place, and treat it as live until it "
            "is proved dead and earthed."
        )
    if outage.isolation.supply_lost and outage.isolation.takes_out:
        network = outage.network
        yield tr(
            "The supply at {ids} is lost, and may come back without warning. Treat all that is "
            "dark as live: this order makes nothing safe to work on.",
            ids=a_few(network.buses.ids(network.sources.bus[outage.isolation.tripped_sources])),
        )
    if outage.headroom:
        yield tr(
            "Capacity is kept free for another incident, whose customers come back when {ids} "
            "closes. The limits that this order names are lower by that much.",
            ids=a_few(outage.present.claimed),
        )
    if ids := a_few(name for name in outage.present.unexplained if name in outage.present.fixed):
        yield tr(
            "Open for a reason that no order gave, and left open: {ids}. What is dead beyond them "
            "stays dead, until you record that they may be closed.",
            ids=ids,
        )


def _emergency(there: Timetable) -> Iterator[str]:
    """This is for a plan with no time given. With one, `timed_steps.py` says until when."""
    outage, flow = there.sim.outage, there.path[-1].flow
    if flow and not outage.horizon and (rows := outage.limits.on_emergency(flow)).any():
        yield tr(
            "On emergency rating, which is allowed for {hours} h from the pickup: {ids}.",
            hours=number(there.sim.options.emergency_hours, 2),
            ids=a_few(outage.network.branches.ids(rows)),
        )


def _of_parallels(outage: Outage) -> str:
    if np.isfinite(outage.network.devices.breaking_ka).any() and outage.normal_flow.cover:
        return tr("Supplies run in parallel for a moment, within the devices' breaking ratings.")
    return tr("Supplies run in parallel for a moment. Fault level and protection are not checked.")


def _interruption(timetable: Timetable, text: str) -> Iterator[str]:
    outage, buses = timetable.sim.outage, timetable.interrupted
    if buses.any():
        load = tr("{load} kW", load=number(np.maximum(outage.load_kva.real[buses], 0).sum()))
        if customers := timetable.customers_switched_off()[0]:
            load = tr("{count} customers ({load})", count=number(customers), load=load)
        time = number(timetable.longest_interruption_minutes())
        yield tr(text, load=load, time=time, ids=a_few(outage.network.buses.named(buses)))


def _of_the_timetable(there: Timetable, back: Timetable | None) -> Iterator[str]:
    """Say what the minutes take for granted."""
    outage = there.sim.outage
    if not outage.crews and (count := max(t.most_crews for t in (there, back or there))) > 1:
        yield tr(
            "The minutes assume crews at {count} places at once. With fewer, interruptions and "
            "parallels last longer: give the number of crews, and restore again.",
            count=count,
        )
    if not outage.planned and there.minutes[-1] > there.repair_minute > 0:
        yield tr(
            "The switching takes {time} min, which is longer than the time given for the repair.",
            time=number(there.minutes[-1]),
        )


def _after_earlier_switching(there: Timetable) -> Iterator[str]:
    """Isolating alone is always allowed, but may overload after earlier switching or in a loop."""
    outage, first = there.sim.outage, there.sim.start.flow
    is_normal = np.array_equal(outage.start.closed, outage.network.devices.closed)
    if not first or (is_normal and not len(outage.network.parallels.rows)):
        return
    limits = outage.limits_before.allowing(first)
    path = there.path[there.sim.urgent_steps :]
    flows = dict.fromkeys(at.flow for at in path if at.flow and not at.has_caution)
    broken = (found for flow in flows for found in limits.violations(outage.network, flow))
    if worst := max(broken, key=lambda found: found.severity, default=None):
        yield tr(_LOOP_OPENED if is_normal else _SWITCHED_EARLIER, limit=worst)


def _stand_ins(outage: Outage) -> Iterator[str]:
    """What protects and isolates is not always the device that an operator would expect."""
    network, isolation = outage.network, outage.isolation
    if ids := a_few(network.devices.ids(isolation.stuck)):
        yield tr(
            "A locked or failed switch can neither trip nor isolate, so this order relies on "
            "others in place of {ids}.",
            ids=ids,
        )
    if isolation.assumed.sum() > 1:
        yield tr(
            "The data name no breaker, recloser or fuse above the faults, so {ids} are taken for "
            "the breakers that tripped.",
            ids=a_few(network.devices.ids(isolation.assumed)),
        )
    elif ids := a_few(network.devices.ids(isolation.assumed)):
        yield tr(
            "The data name no breaker, recloser or fuse above the fault, so {ids} is taken for "
            "the breaker that tripped.",
            ids=ids,
        )
    tripped = isolation.tripped_sources & (not isolation.supply_lost)
    if ids := a_few(network.buses.ids(network.sources.bus[tripped])):
        yield tr("No device clears the fault, so the source at {ids} has tripped.", ids=ids)


def _locked_ties(there: Timetable) -> Iterator[str]:
    sim, last = there.sim, there.path[-1]
    network, live = sim.network, sim.live_buses(last)
    locked = network.devices.real & ~sim.outage.movable & ~last.state.closed
    locked[network.known_devices(sim.outage.present.unexplained)] = False  # They have their own.
    rows, dark = network.devices.branch, sim.outage.isolation.affected & ~live
    start, end = network.branches.from_bus[rows], network.branches.to_bus[rows]
    useful = locked & (live[start] & dark[end] | dark[start] & live[end])
    if ids := a_few(network.devices.ids(useful)):
        yield tr("Locked, so left open although buses beside it stay dark: {ids}.", ids=ids)


def _not_limits(there: Timetable) -> Iterator[str]:
    """Say what the order makes worse where that is no limit, at its end and on the way."""
    outage, last = there.sim.outage, there.path[-1]
    if last.flow:
        yield from outage.service_warnings(last.state, last.flow).sentences()
    rows = np.flatnonzero(outage.waiting_spurs(there.sim.start.tripped))
    flows = [at.flow.i_a[rows] for at in there.path if at.flow and at.tripped.any()]
    loading = np.max(flows, axis=0, initial=0) / outage.rated.max_a[rows]
    yield from overloaded_spurs(outage.network, rows, loading)


def overloaded_spurs(network: Network, rows: Ints, loading: Floats) -> Iterator[str]:
    """Name those of these lines that pass their ratings while their generators are still off."""
    if ids := a_few(network.branches.ids(rows[loading > 1 + 1e-6])):
        yield tr(
            "Overloaded, up to {loading}%, where no switching can relieve them: {ids}.",
            loading=number(100 * loading.max()),
            ids=ids,
        )


def _on_return(there: Timetable) -> Iterator[str]:
    sim = there.sim
    outage, network = sim.outage, sim.network
    if ids := a_few(
        network.buses.ids(network.sources.bus[outage.home.source_on & ~sim.target.source_on])
    ):
        yield tr("The return to normal needs the source at {ids} back in service.", ids=ids)
    if outage.cold_factor > 1:
        waited: Flags = ~sim.live_buses(there.path[-1])
        if cause := judge(replace(outage, cold_load=waited), outage.home).objection:
            yield tr(
                "The return to normal is checked at normal load. While the load that waited "
                "for the repair is cold, {cause}: let each pickup settle before the next.",
                cause=cause,
            )


def _back_feed(sim: Simulator, is_fixed: Flags | bool) -> Iterator[str]:
    isolation, network, generators = sim.outage.isolation, sim.network, sim.network.generators
    in_zone = isolation.out_buses & (not isolation.supply_lost)
    if ids := a_few(generators.ids(in_zone[generators.bus])):
        yield tr(
            "Generators inside the isolated zone can back-feed it: {ids}. Lock them out, and "
            "prove the zone dead before work begins.",
            ids=ids,
        )
    if ids := a_few(network.buses.ids(isolation.infeeds(network).exporters & in_zone)):
        yield tr(
            "Buses inside the isolated zone export power, and can back-feed it: {ids}. Lock their "
            "generation out, and prove the zone dead before work begins.",
            ids=ids,
        )
    beside = (sim.start.tripped | isolation.affected[generators.bus]) & is_fixed
    beside &= (isolation.affected | isolation.healthy)[generators.bus] & isolation.takes_out
    if ids := a_few(generators.ids(beside & (not isolation.supply_lost))):
        yield tr(
            "Generators that could back-feed the isolated zone until its switches are open: "
            "{ids}. The order shows when each is back.",
            ids=ids,
        )
