"""What an order's cover says of where it is and of whom it brings back."""

from typing import NamedTuple

import numpy as np

from core.network.addresses import SUBSTATIONS, own_text
from core.network.feeders import feeders_in
from core.network.model import Flags, Ints, Network
from core.network.services import low_voltage_buses
from core.network.state import State
from core.network.topology import trace
from core.outage.outage import Outage
from core.powerflow.result import Flow
from core.switching.order.replay import supplied
from core.switching.order.steps import Order
from core.text import as_typed, number, tr


class Supply(NamedTuple):
    """Who has supply after an order's steps, before its return: in customers, or else in kW."""

    back: float
    off: float
    in_customers: bool


class Whereabouts(NamedTuple):
    substations: list[str]
    feeders: list[str]
    voltages: list[str]


def has_customers(network: Network) -> bool:
    return bool(np.nan_to_num(network.buses.customers).any())


def customers_text(count: float) -> str:
    return tr("1 customer") if round(count) == 1 else tr("{value} customers", value=number(count))


def supply_after(outage: Outage, target: State, order: Order) -> Supply:
    """Return who is back and who is off.

    The figures are the last step's, so that the cover cannot differ from the steps.
    """
    network, isolation = outage.network, outage.isolation
    last = next((step for step in reversed(order.steps) if not step.time), None)
    had_supply = isolation.was_live | isolation.affected | supplied(network, outage.home)
    dark = had_supply & ~supplied(network, target)
    if not has_customers(network):
        off_kw = float(outage.load_kva.real.clip(0) @ dark)
        return Supply(last.restored_kw if last else 0.0, off_kw, False)
    if last and last.customers_off is not None:
        return Supply(last.restored_customers, last.customers_off, True)
    off = float(np.nan_to_num(network.buses.customers) @ dark)
    return Supply(last.restored_customers if last else 0.0, off, True)


def worked_devices(network: Network, order: Order) -> Flags:
    """Return the devices that a step before the return opens or closes."""
    names = [step.device for step in order.steps if step.action in ("open", "close")]
    worked = np.zeros(len(network.devices), bool)
    worked[[network.devices.index[name] for name in names if name]] = True
    return worked


def whereabouts(outage: Outage, order: Order, places: Ints) -> Whereabouts:
    """Return the substations, feeders and voltages of the `places`, or of the switches worked.

    `places` are numbered as buses and then branches.
    """
    network, isolation = outage.network, outage.isolation
    buses, branches, feeders = network.buses, network.branches, feeders_in(network)
    rows = places[places >= len(buses)] - len(buses)
    if not len(places):
        rows = network.devices.branch[worked_devices(network, order)]
    near = np.r_[places[places < len(buses)], branches.from_bus[rows], branches.to_bus[rows]]
    tree = trace(network, outage.before.closed)
    feeder = feeders.of_buses(tree)
    own = feeder[near]
    if len(near) and (own < 0).all():  # A busbar or a source takes its feeders with it.
        own = feeder[isolation.out_buses | isolation.affected]
    own = np.unique(own[own >= 0])
    ends = branches.from_bus[feeders.head[own]], branches.to_bus[feeders.head[own]]
    busbars = np.where(feeders.busbar[ends[0]], *ends) if len(own) else near
    met = np.r_[near, network.device_buses[worked_devices(network, order)]]
    medium = met[~low_voltage_buses(network)[met]]
    levels = np.unique(buses.kv[medium if len(medium) else met].round(2))[::-1].tolist()
    return Whereabouts(
        list(dict.fromkeys(substation_name(network, bus) for bus in np.unique(busbars).tolist())),
        [feeders.name[at] for at in own.tolist()],
        [tr("{value} kV", value=as_typed(kv)) for kv in levels],
    )


def substation_name(network: Network, bus: int) -> str:
    """Return a bus's substation: from a column of the user's, or else the nearest busbar above."""
    tree, buses, way = trace(network), network.buses, [bus]
    while tree.parent[way[-1]] >= 0:
        way.append(int(tree.parent[way[-1]]))
    names = [own_text(network, "buses", each, SUBSTATIONS) for each in way]
    for source in np.flatnonzero(network.sources.bus == way[-1]).tolist():
        names.append(own_text(network, "sources", source, SUBSTATIONS))
    names += [buses.id[b] for b in way if feeders_in(network).busbar[b] and not buses.internal[b]]
    return next(filter(None, names), buses.id[way[-1]])


def head_currents(outage: Outage, order: Order, flow: Flow) -> dict[str, float]:
    """Return the amperes of each feeder that a step changes, or that feeds a switch it works."""
    network, feeders = outage.network, feeders_in(outage.network)
    rows = network.devices.branch[worked_devices(network, order)]
    ends = np.r_[network.branches.from_bus[rows], network.branches.to_bus[rows]]
    near = set(feeders.of_buses(trace(network, outage.before.closed))[ends].tolist())
    read = [step for step in order.steps if step.feeder and not step.time]
    currents = {
        name: float(np.nan_to_num(flow.i_a[feeders.head[at]]))
        for at, name in enumerate(feeders.name)
        if at in near or any(step.feeder == name for step in read)
    }
    # With profiles a step is solved for its own minute, and the cover repeats the last reading.
    return currents | {step.feeder or "": step.feeder_a or 0.0 for step in read[-1:]}
