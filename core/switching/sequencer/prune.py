"""Drop the detours that a path turned out not to need."""

from collections.abc import Iterator
from contextlib import suppress

from core.switching.sequencer.operate import units_to_dispatch
from core.switching.sequencer.position import Blocked, Position
from core.switching.sequencer.simulator import Simulator


def pruned(sim: Simulator, last: Position) -> Position:
    """Without each temporary opening, or passing dispatch, that the later steps can do without."""
    path = last.history()
    if any(
        at.has_caution or at.state.forming.any() for at in path
    ):  # An island's stages are wanted.
        return last
    index = 1
    while index < len(path):
        for shorter in _without(sim, path, index):
            path = shorter.history()
            break
        else:
            index += 1
    return path[-1]


def _without(sim: Simulator, path: list[Position], index: int) -> Iterator[Position]:
    step, rest = path[index], path[index + 1 :]
    undoing = {"open": "close", "dispatch": "dispatch"}.get(step.action)
    later = next((at for at in rest if (at.action, at.row) == (undoing, step.row)), None)
    # A parallel's angle was checked in the state that it had.
    if later is None or any(at.parallel_deg is not None for at in rest):
        return
    at = path[index - 1]
    with suppress(Blocked):
        for again in rest:
            if not (again is later and step.action == "open"):
                at = repeated(sim, at, again)
        if not units_to_dispatch(sim, at):
            yield at


def repeated(sim: Simulator, at: Position, step: Position) -> Position:
    if step.action in ("open", "close"):
        return sim.switch(at, step.row, step.action == "close")
    if step.action == "resume":  # It comes with its pickup.
        return at
    if step.action in ("hold_tap", "release_tap"):
        return sim.set_tap(at, step.row, step.action == "hold_tap")
    if step.action in ("energise", "de_energise"):
        source = sim.network.sources.bus.tolist().index(step.row)
        return sim.set_source(at, source, step.action == "energise")
    if step.action != "dispatch":
        return sim.shed(at, step.row, step.action == "shed")
    output_kva = step.state.output_kva[step.row]
    is_so = at.state.output_kva[step.row] == output_kva and not at.tripped[step.row]
    is_dark = not at.live[sim.sites[step.row]]
    return at if is_so or is_dark else sim.dispatch(at, step.row, output_kva)
