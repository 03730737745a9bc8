"""The reactive output at which a generator holds its voltage, since studies take a fixed one."""

import numpy as np

from core.errors import ReconfigError
from core.formats.draft import Draft, Record
from core.formats.report import note
from core.network.build import build_network
from core.network.model import Complexes, Floats, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.flow import solve_flow
from core.powerflow.result import Flow
from core.text import mark

MOST_UNITS = 25
STEP_KVAR = 1.0
TOLERANCE_PU = 1e-9


def normal_flow(network: Network, load_kva: Complexes | None = None) -> Flow:
    """Return the power flow of the normal state, with any loops that an import may hold."""
    return solve_flow(network, State.normal(network), load_kva, any_loop=True)


def hold_voltages(draft: Draft, units: list[tuple[Record, float]], limited: bool = False) -> None:
    """Set `q_kvar` in the generators' records, each given with its set point in per unit.

    If `limited`, one that passes its range of kvar stays at that end, and the others go on.
    """
    if not units:
        return
    by_bus = {record["bus"]: (record, v_pu) for record, v_pu in units}
    held = [unit for bus, unit in by_bus.items() if bus not in draft.sources]
    try:
        solved = len(held) <= MOST_UNITS and _solve(draft, held)
        while solved and limited and len(free := [u for u in held if not _clip(u[0])]) < len(held):
            solved = _solve(draft, held := free)
    except (ReconfigError, np.linalg.LinAlgError):
        solved = False
    for record, _ in units:
        record["max_kva"] = max(record["max_kva"], abs(complex(record["p_kw"], record["q_kvar"])))
    note(
        draft.report.assumed,
        mark(
            "Generators that control a voltage keep the reactive power that holds it in the "
            "normal state: {names}."
        )
        if solved
        else mark("Generators do not control a voltage; they keep the file's output: {names}."),
        (record["id"] for record, _ in units),
    )


def _clip(unit: Record) -> bool:
    wanted = unit["q_kvar"]
    unit["q_kvar"] = min(max(wanted, unit.get("min_kvar", -np.inf)), unit.get("max_kvar", np.inf))
    return bool(unit["q_kvar"] != wanted)


def _solve(draft: Draft, units: list[tuple[Record, float]]) -> bool:
    """Find the outputs by Newton's method with finite differences. Return whether it did."""
    network = build_network(draft.origin, draft.tables())
    supplied = trace(network).supplied
    units = [unit for unit in units if supplied[network.buses.index[unit[0]["bus"]]]]
    buses = np.array([network.buses.index[record["bus"]] for record, _ in units], int)
    wanted = np.array([v_pu for _, v_pu in units])

    def error(added_kvar: Floats) -> Floats:
        load_kva = network.load_kva
        load_kva[buses] -= 1j * added_kvar
        return normal_flow(network, load_kva).v_pu[buses] - wanted

    added = np.zeros(len(units))
    for _ in range(12):
        if abs(now := error(added)).max(initial=0) < TOLERANCE_PU:
            for (record, _), kvar in zip(units, added.tolist(), strict=True):
                record["q_kvar"] += kvar
            return True
        slopes = np.array([error(added + step) - now for step in np.eye(len(units)) * STEP_KVAR])
        added -= np.linalg.solve(slopes.T, now) * STEP_KVAR
    return False
