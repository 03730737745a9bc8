"""Plans over time on the SimBench grids: replayed in pandapower, and timed against one moment.

python -m benchmarks.hours [FAULTS_PER_GRID]
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandapower
import simbench

import core
from benchmarks.fault_currents import SIMBENCH
from core.network.demand import net_load_kw

REPAIR_ROWS, DAY_ROWS, EXTREME_ROWS = 16, 96, 200


class Grid:
    """The file as SimBench gives it, with its own profiles."""

    def __init__(self, name: str, folder: Path) -> None:
        self.net = net = simbench.get_simbench_net(f"1-MV-{name}--0-sw")
        pandapower.to_json(net, str(folder / "net.json"))
        self.network = core.load_network(folder / "net.json")
        self.values = simbench.get_absolute_values(net, profiles_instead_of_study_cases=True)
        self.normal = net.switch.name[~net.switch.closed].tolist()
        self.band = float(self.network.settings["v_min"]), float(self.network.settings["v_max"])

    def solve(self, row: int, opened: list[str]) -> Any:
        """For each limit, the value over it: above 1 is beyond."""
        net = self.net
        for (table, column), values in self.values.items():
            if values.shape[1]:
                net[table].loc[values.columns, column] = values.iloc[row]
        net.switch.closed = ~net.switch.name.isin(opened)
        pandapower.runpp(net)
        v_pu, loading = (
            net.res_bus.vm_pu,
            np.r_[net.res_line.loading_percent, net.res_trafo.loading_percent],
        )
        return np.nan_to_num(np.r_[self.band[0] / v_pu, v_pu / self.band[1], loading / 100])

    def breaks(self, row: int, plan: dict[str, Any], isolated: list[str]) -> bool:
        """Beyond a limit, and further than with no fault and with the fault merely isolated."""
        found = self.solve(row, plan["open_devices"])
        if found.max() <= 1 + 1e-6:
            return False
        allowed = np.maximum(self.solve(row, self.normal), self.solve(row, isolated)).clip(1)
        return bool((found > allowed + 1e-6).any())


def main(count: int) -> None:
    rng, total, ratios = np.random.default_rng(0), Counter[str](), []
    for name in SIMBENCH:
        with tempfile.TemporaryDirectory() as folder:
            grid = Grid(name, Path(folder))
        network, tally = grid.network, Counter[str]()
        profiles, order = network.profiles, np.argsort(net_load_kw(network))
        assert profiles
        lines = grid.net.line.name[
            grid.net.line.name.isin(network.branches.ids(network.branches.closed))
        ]
        core.restore(network, fault_branch=lines.iloc[0], at="peak")
        for turn in range(count):
            near = rng.choice(np.r_[order[:EXTREME_ROWS], order[-EXTREME_ROWS:]]) - rng.integers(
                REPAIR_ROWS
            )
            row = int(
                np.clip(
                    near if turn % 2 else rng.integers(len(order)), 0, len(order) - DAY_ROWS - 1
                )
            )
            row -= 4 * (profiles.clock[row] == profiles.clock[row - 4])  # The hour that repeats.
            fault = {"fault_branch": str(rng.choice(lines)), "at": profiles.time_text(row)}
            results = [core.restore(network, **fault, repair_hours=hours) for hours in (0, 4, 24)]
            moment, repair, day = (result.to_json() for result in results)
            isolated = network.open_devices(results[0].outage.isolated.closed)  # type: ignore[attr-defined]
            rows = range(row, row + REPAIR_ROWS)
            tally["faults"] += 1
            for plan in repair["plans"]:
                tally["plans"] += 1
                tally["broken"] += any(grid.breaks(each, plan, isolated) for each in rows)
            best = moment["plans"][0]
            tally["broken if made for one moment"] += any(
                grid.breaks(r, best, isolated) for r in rows
            )
            if until := repair["plans"][0]["holds_until"]:
                ahead = range(row, row + DAY_ROWS)
                first = next(
                    (r for r in ahead if grid.breaks(r, repair["plans"][0], isolated)), None
                )
                tally["holds_until given"] += 1
                tally["and right"] += first is not None and profiles.time_text(first) == until
            ratios.append((day["seconds"], moment["seconds"]))
        print(name, dict(tally), flush=True)
        total += tally
    day_s, moment_s = np.array(ratios).T
    each = day_s / moment_s
    print(dict(total))
    print(f"24 h over one moment: {day_s.sum() / moment_s.sum():.2f} in all")
    print(f"median {median(each):.2f}, above 3 in {(each > 3).sum()}; slowest {day_s.max():.2f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 50)
