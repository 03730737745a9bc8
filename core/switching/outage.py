"""What an order costs its customers, and what its crews must know."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core.errors import FlowError
from core.network.faults import Faults, isolate
from core.network.model import Flags
from core.powerflow.flow import solve_flow
from core.switching.order import Step
from core.switching.simulator import Position, Simulator
from core.text import listing, number, tr


def outage(sim: Simulator, path: list[Position]) -> tuple[float, float]:
    """Energy not supplied (kWh) and customer-minutes, from the first step to the repair.

    A fault's repair time runs from the fault; planned work begins when the switching ends. The
    isolated zone's own load counts. Shed blocks count as energy, but their customers have supply.
    """
    incident, end = sim.incident, path[-1].minute
    isolation = incident.isolation
    repair = 60 * sim.options.repair_hours
    if incident.planned:
        end += repair
    elif isolation.out_buses.any() or isolation.out_branches.any():
        end = max(end, repair)
    expected = isolation.out_buses | isolation.affected | isolation.healthy
    load_kw = np.maximum(incident.load_kva.real, 0) * expected
    customers = np.nan_to_num(sim.network.buses.customers) * expected
    block_kw = incident.block_kva.real
    energy_kwh = customer_minutes = 0.0
    for at, until in zip(path, [*(at.minute for at in path[1:]), end], strict=True):
        if until > at.minute:
            lost_kw = load_kw[~at.live].sum() + block_kw[at.state.shed & at.live].sum()
            energy_kwh += lost_kw * (until - at.minute) / 60
            customer_minutes += customers[~at.live].sum() * (until - at.minute)
    return float(energy_kwh), float(customer_minutes)


def _interrupted(sim: Simulator, path: list[Position]) -> Flags:
    """The buses that a step switches off, and a later one supplies again."""
    lost = np.zeros_like(sim.wanted)
    for before, at in pairwise(path):
        lost |= before.live & ~at.live
    return lost & sim.wanted


def _longest_minutes(path: list[Position], buses: Flags) -> float:
    """The longest that one of them is dark from a step that switches it off."""
    since, longest = np.zeros(len(buses)), 0.0
    was_cut = np.zeros_like(buses)
    for before, at in pairwise(path):
        lost = buses & before.live & ~at.live
        since[lost] = at.minute
        was_cut |= lost
        longest = max(longest, (at.minute - since[was_cut & ~before.live]).max(initial=0))
    return longest


def interrupted_customers(sim: Simulator, path: list[Position]) -> float:
    return float(np.nan_to_num(sim.network.buses.customers) @ _interrupted(sim, path))


def warnings_for(sim: Simulator, path: list[Position], steps: Sequence[Step]) -> tuple[str, ...]:
    found = [
        tr("Step {number}: {caution}", number=count, caution=step.caution)
        for count, step in enumerate(steps, 1)
        if step.caution
    ]
    found += _stand_ins(sim) + _back_feed(sim, path)
    incident, network = sim.incident, sim.network
    if (interrupted := _interrupted(sim, path)).any():
        load = number(np.maximum(incident.load_kva.real[interrupted], 0).sum())
        ids = listing(network.buses.ids(interrupted))
        text = tr(
            "Switching interrupts {load} kW for up to {time} min, at buses {ids}.",
            load=load, time=number(_longest_minutes(path, interrupted)), ids=ids,
        )  # fmt: skip
        found.append(text)
    if any(at.parallel_deg is not None for at in path):
        found.append(
            tr("Supplies run in parallel for a moment. Fault level and protection are not checked.")
        )
    for name in network.generators.ids(sim.target.forming):
        found.append(
            tr("Generator {id} runs an island. Never close the island onto a live feeder.", id=name)
        )
    if steps and steps[-1].stage == "return":
        found += _on_return(sim)
    return tuple(found)


def _stand_ins(sim: Simulator) -> list[str]:
    """A lock on a switch that should trip or isolate changes what the whole order assumes."""
    incident, network = sim.incident, sim.network
    isolation, closed = incident.isolation, incident.start.closed
    stuck = network.branches.switchable & ~incident.movable & closed
    needed = isolation.out_branches
    if stuck.any() and not incident.planned:
        buses, branches = network.buses.ids(isolation.out_buses), network.branches.ids(needed)
        needed = needed | isolate(network, Faults(tuple(buses), tuple(branches)), closed).tripped
    if not (ids := listing(network.branches.ids(stuck & needed))):
        return []
    return [
        tr(
            "A locked or failed switch can neither trip nor isolate, so this order relies on "
            "others in place of {ids}.",
            ids=ids,
        )
    ]


def _on_return(sim: Simulator) -> list[str]:
    incident, network, found = sim.incident, sim.network, []
    if (stuck := ~incident.movable & (sim.target.closed != network.branches.closed)).any():
        ids = listing(network.branches.ids(stuck))
        found.append(tr("The return to normal needs these locked switches freed: {ids}.", ids=ids))
    sources = network.sources.bus
    if ids := listing(network.buses.ids(sources[incident.isolation.out_buses[sources]])):
        found.append(tr("The return to normal needs the source at {ids} back in service.", ids=ids))
    if incident.cold_factor > 1:
        load_kva = incident.load_kva * np.where(sim.wanted, 1, incident.cold_factor)
        try:
            flow = solve_flow(network, None, load_kva)
            causes = [str(broken) for broken in incident.limits.violations(network, flow)]
        except FlowError:
            causes = [tr("the voltage collapses")]
        if causes:
            found.append(
                tr(
                    "The return to normal is checked at normal load. While the load that waited "
                    "for the repair is cold, {cause}: let each pickup settle before the next.",
                    cause=causes[0],
                )
            )
    return found


def _back_feed(sim: Simulator, path: list[Position]) -> list[str]:
    isolation, generators = sim.incident.isolation, sim.network.generators
    found = [
        tr(
            "Generator {id} is inside the isolated zone and can back-feed it. Lock it out, and "
            "prove the zone dead before work begins.",
            id=name,
        )
        for name in generators.ids(isolation.out_buses[generators.bus])
    ]
    beside = (path[0].tripped | isolation.affected[generators.bus]) & (
        (isolation.affected | isolation.healthy)[generators.bus]
    )
    if beside.any():
        found.append(
            tr(
                "Generators that could back-feed the isolated zone until its switches are open: "
                "{ids}. Any that lose supply stay off until a step dispatches them.",
                ids=listing(generators.ids(beside)),
            )
        )
    return found
