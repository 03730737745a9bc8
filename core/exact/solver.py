"""Branch and cut on SCIP, for a linear master problem that cones and a subproblem cut lazily.

SCIP never holds a solution. The *subproblem* is a function that judges each whole-number point, and
then cuts it off. If the point is a valid state, it first lowers the *cutoff*, the cost that later
points must beat. A tree with no node left thus proves that nothing costs less than that.
"""

import copy
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self

import numpy as np
from pyscipopt import (
    SCIP_EVENTTYPE,
    SCIP_PARAMSETTING,
    SCIP_RESULT,
    Conshdlr,
    Eventhdlr,
    Expr,
    Model,
    Variable,
    quicksum,
)

from core.exact.interrupts import on_ctrl_c, watchdog
from core.monitor import Clock
from core.network.model import Flags, Floats

REPORT_EVERY_S = 0.1
#: A tangent steeper than this would be badly scaled; a flatter one is valid too.
_STEEPEST = 30.0
#: A cone broken by less than this is within the LP's own tolerance.
_FINEST = 5e-6
#: With more variables than this, probing delays the first bound by seconds.
_MOST_TO_PROBE = 1500
SETTINGS = {
    "misc/catchctrlc": False,  # SCIP's own handler prints.
    "misc/usesymmetry": 0,  # SCIP cannot see the cones, nor the subproblem.
    "constraints/components/maxprerounds": 0,
    "constraints/components/propfreq": -1,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
    # General cuts take more time than the nodes that they save.
    **{f"separating/{name}/freq": -1 for name in ("aggregation", "gomory", "mcf", "zerohalf")},
    "separating/maxrounds": 2,
    "separating/maxroundsroot": 8,
    "lp/pricing": "d",
    # The search has found the best plan already, so all effort goes on the weakest bound.
    "nodeselection/bfs/stdpriority": 1_000_000,
    "nodeselection/bfs/maxplungedepth": 0,
    "branching/relpscost/minreliable": 4,
    "branching/relpscost/maxreliable": 4,
    "branching/relpscost/inititer": 60,
    "branching/relpscost/sbiterquot": 4.0,
}


class StoppedError(Exception):
    """Time ran out, or the user cancelled, while a model was being built."""


def with_default_limit(clock: Clock, default_s: float) -> Clock:
    """Return the clock, or a copy that stops `default_s` from now if it has no limit of its own."""
    if clock.time_limit_s is None:
        clock = copy.copy(clock)
        clock.time_limit_s = clock.seconds + default_s
    return clock


class Solver:
    """The master problem. Use it in a `with` block, which frees SCIP's memory at its end.

    Build it with `variable`, `decision`, `require` and `cone`, and then call `minimise`.
    """

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.model = Model()
        self.model.hideOutput()
        self.model.setHeuristics(SCIP_PARAMSETTING.OFF)
        self.model.setParams(SETTINGS)
        self.cutoff = math.inf
        self.bound = -math.inf
        self.failed = False  # the solver gave up on numerical trouble
        self._cones: list[tuple[Variable, ...]] = []
        self._tolerances: list[float] = []
        # A master that presolving empties would never reach the subproblem.
        self._locked = [self.model.addVar("anchor", ub=1)]
        self._solving = self._stopping = False
        self._error: BaseException | None = None
        self._next_report_s = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.model.freeProb()

    def variable(self, low: float | None = 0.0, high: float | None = None) -> Variable:
        return self.model.addVar(lb=low, ub=high)

    def decision(self, fixed: bool = False) -> Variable:
        """Add a yes-or-no variable that the subproblem reads. A `fixed` one is always yes."""
        variable = self.model.addVar(vtype="B", lb=float(fixed))
        self._locked.append(variable)
        return variable

    def branch_first(self, decisions: Iterable[Variable]) -> None:
        for decision in decisions:
            self.model.chgVarBranchPriority(decision, 1)

    def require(self, name: str, *constraints: Any, lazy: bool = False) -> None:
        """Add constraints. A `lazy` one enters the LP only while it is needed."""
        if not self._solving and self.clock.must_stop:
            raise StoppedError
        for constraint in constraints:
            self.model.addCons(constraint, name, initial=not lazy, removable=lazy)

    def cone(self, p: Variable, q: Variable, a: Variable, b: Variable, tolerance: float) -> int:
        """Add the cone p² + q² <= a b, and return its number.

        A point is cut off where `a` falls short by more than `tolerance`.
        """
        self._cones.append((p, q, a, b))
        self._tolerances.append(max(tolerance, _FINEST))
        self._locked += (p, q, a, b)
        return len(self._cones) - 1

    def tangent(self, cone: int, slope: complex) -> None:
        """Add the plane that touches a cone where (p + jq) / b = `slope`. Any slope is valid."""
        slope /= max(1.0, abs(slope) / _STEEPEST)
        # Rounded first: a coefficient that the solver dropped as tiny would tilt the plane.
        dp, dq = (part if abs(part) > 1e-4 else 0.0 for part in (slope.real, slope.imag))
        terms = zip(self._cones[cone], (2 * dp, 2 * dq, -1.0, -dp * dp - dq * dq), strict=True)
        if not self._solving:
            self.require("tangent", quicksum(value * variable for variable, value in terms) <= 0)
            return
        row = self.model.createEmptyRowUnspec("tangent", lhs=None, rhs=0.0, local=False)
        self.model.cacheRowExtensions(row)
        for variable, value in terms:
            self.model.addVarToRow(row, variable, value)
        self.model.flushRowExtensions(row)
        self.model.addCut(row, forcecut=True)
        self.model.releaseRow(row)

    def separate(self, strictness: float = 1.0) -> bool:
        """Cut the LP's point off every cone that it breaks. Return whether there was one."""
        p, q, a, b = self.values(part for cone in self._cones for part in cone).reshape(-1, 4).T
        slope = (p + 1j * q) / np.maximum(b, 1e-9)
        slope /= np.maximum(1, np.abs(slope) / _STEEPEST)
        shortfall = 2 * (slope.real * p + slope.imag * q) - np.abs(slope) ** 2 * b - a
        tolerance = np.maximum(np.array(self._tolerances) / strictness, _FINEST)
        broken = np.flatnonzero(shortfall > tolerance * np.maximum(1, np.abs(slope)))
        for cone in broken.tolist():
            self.tangent(cone, complex(slope[cone]))
        return len(broken) > 0

    def values(self, variables: Iterable[Variable]) -> Floats:
        return np.array([variable.getLPSol() for variable in variables])

    def chosen(self, decisions: Iterable[Variable]) -> Flags:
        return self.values(decisions) > 0.5

    def exclude(self, decisions: Sequence[Variable]) -> None:
        """Cut off the present choice of `decisions`, and no other."""
        pairs = zip(decisions, self.chosen(decisions), strict=True)
        changes = quicksum(1 - decision if yes else decision for decision, yes in pairs)
        self.require("seen", changes >= 1, lazy=True)

    def lower_cutoff(self, cutoff: float) -> None:
        """Look only for points below this."""
        if cutoff < self.cutoff:
            self.cutoff = cutoff
            if self._solving:
                self.model.setObjlimit(cutoff)

    def stop(self) -> None:
        """End the search with the bound that it has now."""
        self._stopping = True
        self.model.interruptSolve()

    def minimise(
        self, objective: Expr, subproblem: Callable[[], None], report: Callable[[], None]
    ) -> bool:
        """Raise `bound`, up to `cutoff` at most. Return whether the search was completed.

        `subproblem` must cut off the whole-number point that the LP holds, or call `stop`.
        """
        model, cutoff = self.model, self.cutoff
        model.setObjective(objective)
        if model.getNVars() > _MOST_TO_PROBE:
            model.setParam("propagating/probing/maxprerounds", 0)
        if cutoff < math.inf:
            model.setObjlimit(cutoff)
        if self.clock.time_limit_s is not None:
            model.setParam("limits/time", max(0.0, self.clock.time_limit_s - self.clock.seconds))
        model.includeConshdlr(
            _Cuts(self, subproblem), "subproblem", "", sepapriority=10, sepafreq=1,
            enfopriority=-9_000_000, chckpriority=9_000_000, needscons=False,
        )  # fmt: skip
        model.includeEventhdlr(_Progress(self, report), "watch", "")
        self._solving = True
        try:
            with on_ctrl_c(self._interrupted), watchdog(model, self._must_stop):
                model.optimizeNogil()
        except Exception:  # PySCIPOpt raises nothing narrower.
            self.failed = True
        completed = not (self.failed or self._stopping) and model.getStatus() == "infeasible"
        self.bound = self.cutoff if completed else min(self.bound, self.cutoff)
        if self._error:
            raise self._error
        return completed

    def _guarded(self, action: Callable[[], Any]) -> Any:
        """Run a callback. An exception cannot pass through SCIP, so it is kept for later."""
        try:
            return None if self._stopping else action()
        except BaseException as error:
            self._error = error
            self.stop()
            return None

    def _take_progress(self, report: Callable[[], None], has_bound: bool) -> None:
        if has_bound and not self.model.isInfinity(abs(bound := self.model.getDualbound())):
            self.bound = min(max(self.bound, bound), self.cutoff)
        if not self._must_stop() and self.clock.seconds >= self._next_report_s:
            self._next_report_s = self.clock.seconds + REPORT_EVERY_S
            report()

    def _must_stop(self) -> bool:
        if self.clock.must_stop:
            self.stop()
        return self._stopping

    def _interrupted(self) -> None:
        self._error = KeyboardInterrupt()
        self.stop()


class _Cuts(Conshdlr):
    """SCIP's constraint handler, which calls the cones' separation and the subproblem."""

    def __init__(self, solver: Solver, subproblem: Callable[[], None]) -> None:
        self.solver, self.subproblem = solver, subproblem

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        found = self.solver._guarded(self.solver.separate)
        return {"result": SCIP_RESULT.SEPARATED if found else SCIP_RESULT.DIDNOTFIND}

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        before = self.model.getNConss()
        self.solver._guarded(self.subproblem)
        if self.solver._stopping:  # The bound is no longer read, so the node may go.
            return {"result": SCIP_RESULT.CUTOFF}
        added = self.model.getNConss() > before
        return {"result": SCIP_RESULT.CONSADDED if added else SCIP_RESULT.SEPARATED}

    def consenfops(self, *_: Any) -> dict[str, Any]:
        return {"result": SCIP_RESULT.SOLVELP}

    def conscheck(self, *_: Any) -> dict[str, Any]:
        return {"result": SCIP_RESULT.INFEASIBLE}

    def conslock(self, _: Any, kind: int, positive: int, negative: int) -> None:
        for variable in self.solver._locked:
            locks = positive + negative
            self.model.addVarLocksType(self.model.getTransformedVar(variable), kind, locks, locks)


class _Progress(Eventhdlr):
    """SCIP's event handler, which reads the lower bound and reports progress."""

    def __init__(self, solver: Solver, report: Callable[[], None]) -> None:
        self.solver, self.report = solver, report

    def eventinit(self) -> None:
        for kind in ("PRESOLVEROUND", "LPEVENT", "NODESOLVED", "DUALBOUNDIMPROVED"):
            self.model.catchEvent(getattr(SCIP_EVENTTYPE, kind), self)

    def eventexec(self, event: Any) -> None:
        has_bound = event.getType() != SCIP_EVENTTYPE.PRESOLVEROUND
        self.solver._guarded(lambda: self.solver._take_progress(self.report, has_bound))
