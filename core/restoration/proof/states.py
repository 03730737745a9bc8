"""Turn a point of the relaxation into a state that is fit to become a plan."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from core.errors import LoopError
from core.monitor import Clock
from core.network.model import Complexes
from core.network.state import State
from core.network.topology import trace
from core.outage.judge import judge
from core.outage.outage import Outage
from core.powerflow.result import Flow


def valid_flow(outage: Outage, state: State) -> Flow | None:
    """Return the state's AC flow, or None unless the state is radial and within the limits."""
    try:
        verdict = judge(outage, state)
    except LoopError:
        return None
    return None if verdict.objection else verdict.flow


def within_limits(outage: Outage, state: State) -> State | None:
    """Return the state with a dispatch near its own that passes the AC check, or else None."""
    trials = (replace(state, output_kva=output) for output in _dispatches(outage, state))
    return next((trial for trial in trials if valid_flow(outage, trial)), None)


def _dispatches(outage: Outage, state: State) -> Iterator[Complexes]:
    """Yield the generators' outputs to try, beginning with the present ones.

    The solver's own outputs lie on a limit, so they are also tried a little way off it.
    """
    generators, present = outage.network.generators, outage.start.output_kva
    free = generators.dispatchable & (state.output_kva != present)
    yield np.where(free, present, state.output_kva)
    if free.any():
        widest = np.arccos(generators.min_pf) * (1 - 1e-9)
        rating = generators.max_kva * (1 - 1e-9)
        turn = np.exp(1j * np.clip(np.angle(state.output_kva), -widest, widest))
        own = np.minimum(np.abs(state.output_kva), rating) * turn
        aims = [0, *(rating * np.exp(1j * widest * lag) for lag in (0.5, 0, 1, -1))]
        for share, aim in [(0, own), *product((0.002, 0.05, 0.5), aims)]:
            output = own + share * (aim - own)
            p_kw = np.clip(output.real, generators.min_kw, generators.max_kw)
            q_kvar = np.clip(output.imag, generators.min_kvar, generators.max_kvar)
            yield np.where(free, p_kw + 1j * q_kvar, state.output_kva)


def without_idle_moves(outage: Outage, state: State, clock: Clock) -> State:
    """Return the state with open points put back wherever moving them gained nothing.

    The solver moves them freely.
    """
    network, before = outage.network, outage.isolated.closed
    sources, roots = network.sources.bus[state.source_on], state.roots(network)
    while not clock.must_stop:
        tree, branches = trace(network, state.closed, roots), network.branches
        in_grid = np.isin(tree.root, sources)
        opened = before & ~state.closed & in_grid[branches.from_bus] & in_grid[branches.to_bus]
        trials = (
            state.changed("closed", [row, other], [True, False])
            for row in np.flatnonzero(opened).tolist()
            for other in tree.loop(row)
            if not before[other]
        )
        simpler = next((trial for trial in trials if valid_flow(outage, trial)), None)
        if simpler is None:
            break
        state = simpler
    return state
