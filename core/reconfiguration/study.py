"""The `reconfigure` study: the radial topologies with the least cost of losses."""

from copy import copy
from dataclasses import replace
from functools import cache
from importlib import import_module

from core.exact.proof_of import ProofOf
from core.monitor import Clock, Monitor
from core.network.build import build_network
from core.network.model import Network
from core.network.schema import Table
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.phases import judged_per_phase
from core.reconfiguration.problem import make_problem
from core.reconfiguration.result import (
    ReconfigurationResult,
)
from core.reconfiguration.search import TopologySearch
from core.reconfiguration.workspace import Workspace
from core.text import listing, mark, tr


def solve(
    network: Network, options: ReconfigurationOptions, monitor: Monitor | None = None
) -> ReconfigurationResult:
    problem = make_problem(network, options)
    workspace = Workspace(problem.balanced, options.seed)
    prepare(options.method)
    clock = Clock(monitor, options.time_limit)
    if options.method == "benders":
        from core.reconfiguration.benders import prove

        head_start = copy(clock)
        head_start.time_limit_s = options.time_limit and options.time_limit / 3
        result = prove(TopologySearch(workspace, options, head_start).result(), clock)
    else:
        result = TopologySearch(workspace, options, clock).result()
        if clock.must_stop:
            cut_short = tr("The search was stopped early: a better topology may exist.")
            result = replace(result, notes=(cut_short,))
    if result.lower_bound is not None:
        result = replace(result, proof=ProofOf("balanced", result.lower_bound, result.best.cost))
    if problem.network.per_phase:
        result = judged_per_phase(problem, result, clock)
        if result.proof:
            result = replace(result, notes=(*result.notes, result.proof.caveat(network.loss_cost)))
    return replace(result, notes=(*_notes(result), *result.notes), seconds=clock.seconds)


@cache
def prepare(method: str = "bvns") -> None:
    """Compile or load a method's kernels, by solving a ring of three buses."""
    if method == "benders":
        prepare("bvns")
        import_module("core.reconfiguration.benders")
        return
    names, ones = list("abc"), [1.0] * 3
    columns: dict[str, dict[str, list]] = {
        "buses": {"id": names, "kv": ones, "p_kw": ones, "q_kvar": ones},
        "branches": {"id": names, "from_bus": names, "to_bus": list("bca"), "r_ohm": ones},
        "sources": {"bus": ["a"]},
    }
    columns["branches"] |= {"x_ohm": ones, "state": ["open", "closed", "closed"]}
    ring = build_network("ring", {name: Table(cells) for name, cells in columns.items()})
    options = ReconfigurationOptions(method=method, population=4, stall_generations=1, patience=1)
    TopologySearch(Workspace(make_problem(ring, options)), options, Clock(None)).result()


def _notes(result: ReconfigurationResult) -> list[str]:
    problem, best, notes = result.problem, result.best, []
    if not best.feasible:
        level, violation = best.violations[0]
        text = mark(
            "No topology was found within the limits. In the least violating one, at level "
            "'{level}', {violation}."
        )
        notes.append(tr(text, level=level, violation=violation))
    if problem.loops:
        notes.append(tr("Closed loops in the network as given: {count}.", count=problem.loops))
    if result.normal is None:
        notes.append(tr("The power flow of the network as given has no solution."))
    if not problem.live.all():
        dark = listing(problem.network.buses.named(~problem.live))
        notes.append(tr("These buses have no supply as given, and stay dark: {buses}.", buses=dark))
    if not (problem.movable & ~best.closed_links).any():
        notes.append(tr("No open switch may move, so the network has no other topology."))
    return notes
