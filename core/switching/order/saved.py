"""States and orders as records for a study file. They name elements by id."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from core.codec import Record, decode, encode
from core.network.model import Network
from core.network.state import State
from core.switching.order.precedence import follows, plainest, steps_to_json
from core.switching.order.saved_upgrade import upgraded_order, upgraded_step
from core.switching.order.steps import Order, Step
from core.text import tr


@dataclass(frozen=True)
class _SavedState:
    """What differs from the normal state."""

    opened: list[str]
    closed: list[str]
    shed: list[str]
    output: dict[str, complex]  # kW + j kvar, by generator
    forming: list[str]
    sources_off: list[str] = field(default_factory=list)
    held: list[str] = field(default_factory=list)  # the regulators whose taps are fixed
    held_at: dict[str, float] = field(default_factory=dict)  # their ratios, unless neutral


def state_to_json(network: Network, state: State) -> dict[str, Any]:
    normal, generators = State.normal(network), network.generators
    outputs = np.flatnonzero(state.output_kva != normal.output_kva).tolist()
    taps = zip(network.phase_regulators.id, state.held.tolist(), strict=False)
    saved = _SavedState(
        opened=network.devices.ids(normal.closed & ~state.closed),
        closed=network.devices.ids(~normal.closed & state.closed),
        shed=network.buses.ids(state.shed),
        output={generators.id[unit]: state.output_kva[unit] for unit in outputs},
        forming=generators.ids(state.forming),
        sources_off=network.buses.ids(network.sources.bus[~state.source_on]),
        held=network.phase_regulators.ids(state.held > 0),
        held_at={name: ratio for name, ratio in taps if ratio not in (0, 1)},
    )
    return encode(saved, without=() if saved.held_at else ("held_at",))


def state_from_json(network: Network, record: Record) -> State:
    """Raise `InputError` for an unknown bus or device. Call it inside `refusing`."""
    saved, purpose, units = decode(_SavedState, record), tr("Saved state"), network.generators.index
    sources_off = network.bus_rows(saved.sources_off, purpose)
    held = [network.phase_regulators.index[name] for name in saved.held]
    return (
        State.normal(network)
        .changed("closed", network.device_rows(saved.opened, purpose, opening=True), False)
        .changed("closed", network.device_rows(saved.closed, purpose), True)
        .changed("shed", network.bus_rows(saved.shed, purpose), True)
        .changed("output_kva", [units[name] for name in saved.output], [*saved.output.values()])
        .changed("forming", [units[name] for name in saved.forming], True)
        .changed("source_on", np.isin(network.sources.bus, sources_off), False)
        .changed("held", held, [saved.held_at.get(name, 1.0) for name in saved.held])
    )


def order_to_json(order: Order) -> dict[str, Any]:
    steps, count = steps_to_json(order.steps + order.return_steps), len(order.steps)
    return encode(vars(order) | {"steps": steps[:count], "return_steps": steps[count:]})


def order_from_json(network: Network, record: Record) -> Order:
    """Return the order, which is not yet verified. Call it inside `refusing`."""
    lists = {key: steps_from_json(network, record[key]) for key in ("steps", "return_steps")}
    if missing := {item.name for item in fields(Order)} - (record := upgraded_order(record)).keys():
        raise KeyError(missing)
    order = decode(Order, record, **lists)
    steps = order.steps + order.return_steps
    if any(not 0 < line < number for number, after in follows(steps).items() for line in after):
        raise ValueError("after")
    return order.with_steps(plainest(steps))


def steps_from_json(network: Network, records: Any) -> tuple[Step, ...]:
    """Return the steps, which may name only this network's elements. Call it inside `refusing`."""
    steps = [upgraded_step(network, each) for each in decode(list[Record], records)]
    found = decode(tuple[Step, ...], steps)
    for step in found:
        is_known = not step.table or step.target in getattr(network, step.table).index
        reclosers = {*step.blocks_reclose, *step.frees_reclose}
        if not (is_known and reclosers <= network.devices.index.keys()):
            raise ValueError(step.target)
    return found
