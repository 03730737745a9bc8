"""Bring the plans of earlier study files to today's rules."""

from dataclasses import replace

from core.network.state import State
from core.outage.outage import Outage
from core.restoration.options import CostOptions
from core.switching.order.steps import Order, Step
from core.text import tr


def order_from_study_file_1(
    outage: Outage, state: State, order: Order, options: CostOptions
) -> Order:
    """Return the order with the steps that take a source in the zone out and put it back.

    Study file 1 had no such steps. It also let any switch trip, and an order that relied on that is
    written anew.
    """
    from core.switching.sequence import sequence

    network, isolation = outage.network, outage.isolation
    if (isolation.tripped_sources & state.source_on).any():
        order = sequence(outage, state, options)
        note = tr("This order was written anew: the saved one had a switch trip that cannot.")
        return replace(order, warnings=(note, *order.warnings))

    def with_sources(steps: tuple[Step, ...], action: str, at: int) -> tuple[Step, ...]:
        plain = {"device": None, "at_bus": None, "note": "", "caution": "", "remote": True}
        beside = replace(steps[max(at - 1, 0)], action=action, **plain)  # type: ignore[arg-type]
        buses = network.buses.ids(network.sources.bus[~state.source_on])
        return (*steps[:at], *(replace(beside, target=bus) for bus in buses), *steps[at:])

    steps, back = order.steps, order.return_steps
    if steps and outage.planned:
        steps = with_sources(steps, "de_energise", len(steps))
    if back:
        freeing = sum(step.action in ("untag", "release") for step in back)
        back = with_sources(back, "energise", freeing)
    return replace(order, steps=steps, return_steps=back)
