"""HiGHS against SCIP on one Benders master, in CPU seconds: why SCIP is the runtime solver.

Both solve the first master once, with its starting cuts and their own default settings. HiGHS
would have to do that again for each round of cuts; SCIP takes them within one tree, which is
what the last column times.

python -m benchmarks.solvers [--limit 30] [--samples baran-wu-33,taiwan-84]
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import highspy
from pyscipopt import Model

from benchmarks.cpu_time import cpu_clocks
from core.exact.solver import Solver
from core.formats.load import load_network
from core.monitor import Clock
from core.network.tables import ONE_LEVEL
from core.options import split_ids
from core.reconfiguration.benders import prove
from core.reconfiguration.benders_master import Master, level_groups, region_of
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.study import solve
from core.reports.sheet import Heading, Sheet, Value

COLUMNS = ("HiGHS, first master", "SCIP, first master", "SCIP, whole proof")


def cpu_seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def measure(name: str, limit_s: float, path: str) -> list[Value]:
    network = replace(load_network(name), levels=ONE_LEVEL)
    start = solve(network, ReconfigurationOptions.for_network(network, tradeoff=False))
    problem, gap = start.problem, start.options.gap / 100
    with Solver(Clock(None)) as solver:
        master = Master(solver, problem, region_of(problem), level_groups(problem, 1), 1.0)
        master.cut(start.best.closed_links)
        solver.model.setObjective(master.objective)
        solver.model.writeProblem(path, genericnames=True, verbose=False)
    highs, scip = highspy.Highs(), Model()
    settings = {"output_flag": False, "threads": 1, "mip_rel_gap": gap, "time_limit": limit_s}
    for setting, value in settings.items():
        highs.setOptionValue(setting, value)
    highs.readModel(path)
    scip.hideOutput()
    scip.readProblem(path)
    scip.setParams({"limits/gap": gap, "limits/time": limit_s})
    highs_s, scip_s = cpu_seconds(highs.run), cpu_seconds(scip.optimize)
    highs_done = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return [
        name,
        highs_s if highs_done else f">{highs_s:.2f}",
        f">{scip_s:.2f}" if scip.getStatus() == "timelimit" else scip_s,
        cpu_seconds(lambda: prove(start, Clock(None))),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=split_ids, default="baran-wu-33,baran-wu-69,taiwan-84")
    parser.add_argument("--limit", type=float, default=30.0, help="seconds for each solver")
    arguments = parser.parse_args()
    with cpu_clocks(), tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "master.mps"))
        rows = [measure(name, arguments.limit, path) for name in arguments.samples]
    print(Sheet("Seconds", [Heading("Sample"), *(Heading(c, 2) for c in COLUMNS)], rows).as_text())


if __name__ == "__main__":
    main()
