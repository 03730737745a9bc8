"""Replay the best order for every line and transformer fault on the original pandapower network.

The replay knows the order's JSON and pandapower, and nothing of our model of the network.
SimBench's grids need `pip install simbench`.
"""

import argparse
import copy
import tempfile
import time
import warnings
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandapower as pp

import core

SIMBENCH = [f"1-MV-{kind}--0-sw" for kind in ("rural", "semiurb", "urban", "comm")]
ENDS = {"line": ("from_bus", "to_bus"), "trafo": ("hv_bus", "lv_bus")}
#: What counts as no worse, in per unit and in per cent of a rating.
SAME_PU, SAME_PERCENT = 1e-5, 0.05
Json = dict[str, Any]


@dataclass
class Findings:
    """Each entry names its step. A limit broken under a caution of the order's is `cautioned`."""

    live_fault: list[str] = field(default_factory=list)
    limit_worse: list[str] = field(default_factory=list)
    unknown_name: list[str] = field(default_factory=list)
    not_normal: list[str] = field(default_factory=list)
    cautioned: list[str] = field(default_factory=list)

    @property
    def unsafe(self) -> list[str]:
        return self.live_fault + self.limit_worse + self.unknown_name + self.not_normal


class Replay:
    """A generator whose bus goes dark stays off until a step says that it is back."""

    def __init__(self, net: Any, v_min: float, v_max: float) -> None:
        self.normal, self.net = net, copy.deepcopy(net)
        self.rows = {table: _names(net, table) for table in ("bus", "switch", "sgen", *ENDS)}
        self.usual = self._solve()
        self.band = v_min, v_max

    def run(self, table: str, name: str, result: Json) -> Findings:
        net, found, plan = self.net, Findings(), result["plans"][0]
        for other in ("switch", "sgen", "ext_grid"):
            net[other] = self.normal[other].copy()
        self.fault, self.found = (table, self.rows[table][name]), found
        for device in result["tripped_devices"]:
            self._take({"action": "open", "device": device})
        for bus in result["tripped_sources"]:
            self._take({"action": "de_energise", "target": bus})
        self._walk(plan["steps"], repaired=False)
        self._walk(plan["return_steps"], repaired=True)
        if not np.allclose(self._solve()[0], self.usual[0], atol=SAME_PU, equal_nan=True):
            found.not_normal.append("the return does not end in the normal flow")
        if not net.switch.closed.equals(self.normal.switch.closed):
            found.not_normal.append("the return leaves a switch moved")
        return found

    def _walk(self, steps: list[Json], repaired: bool) -> None:
        start = self._solve()
        if not repaired and self._fault_is_live():
            self.found.live_fault.append("after the trips")
        for step, following in pairwise([*steps, {}]):
            label = f"{step['action']} {step.get('device') or step['target']}"
            if not self._take(step) or (step.get("automatic") and following.get("automatic")):
                continue
            now = self._solve()
            if not repaired and self._fault_is_live():
                self.found.live_fault.append(label)
            if worse := self._worse(now, start):
                entries = self.found.cautioned if step["caution"] else self.found.limit_worse
                entries.append(f"{label}: {worse}")

    def _take(self, step: Json) -> bool:
        """Return whether the step changes the network."""
        net, action, rows = self.net, step["action"], self.rows
        try:
            switch = rows["switch"][step["device"]] if step.get("device") else None
            for bus in filter(None, (step.get("at_bus"), step.get("v_min_bus"))):
                rows["bus"][bus]
            if step.get("at_bus") and rows["bus"][step["at_bus"]] != net.switch.bus[switch]:
                raise KeyError(step["at_bus"])
            if action in ("open", "close"):
                net.switch.loc[switch, "closed"] = action == "close"
            elif action in ("energise", "de_energise"):
                here = net.ext_grid.bus == rows["bus"][step["target"]]
                net.ext_grid.loc[here, "in_service"] = action == "energise"
            elif action == "dispatch":
                output = [step["p_kw"] / 1000, step["q_kvar"] / 1000, 1.0]
                net.sgen.loc[rows["sgen"][step["target"]], ["p_mw", "q_mvar", "scaling"]] = output
            else:
                if not any(step["target"] in names for names in rows.values()):
                    raise KeyError(step["target"])
                return False
        except KeyError as error:
            self.found.unknown_name.append(f"{action}: {error}")
        return True

    def _solve(self) -> tuple[np.ndarray, np.ndarray]:
        """The voltages, and the loadings of lines, transformers and switches."""
        net = self.net
        if not net.ext_grid.in_service.any():
            net.res_bus["vm_pu"] = np.nan
            net.sgen["scaling"] = 0.0
            return net.res_bus.vm_pu.to_numpy(copy=True), np.zeros_like(self.usual[1])
        with warnings.catch_warnings(action="ignore"):
            pp.runpp(net, calculate_voltage_angles=True, init="dc", tolerance_mva=1e-7, numba=False)
        net.sgen.loc[net.res_bus.vm_pu[net.sgen.bus].isna().to_numpy(), "scaling"] = 0.0
        tables = (net.res_line, net.res_trafo, net.res_switch)
        loading = np.concatenate([table.loading_percent.to_numpy(float) for table in tables])
        return net.res_bus.vm_pu.to_numpy(copy=True), np.nan_to_num(loading)

    def _fault_is_live(self) -> bool:
        (table, row), net = self.fault, self.net
        own = net.switch[(net.switch.et == table[0]) & (net.switch.element == row)]
        return any(
            not np.isnan(net.res_bus.vm_pu[bus]) and own.closed[own.bus == bus].all()
            for bus in net[table].loc[row, list(ENDS[table])]
        )

    def _worse(self, now: tuple[np.ndarray, np.ndarray], start: tuple[np.ndarray, ...]) -> str:
        """Past a limit, and further than both before the fault and where the steps began."""
        (v_pu, loading), usual = now, self.usual
        under = np.fmin(np.fmin(usual[0], start[0]), self.band[0]) - v_pu
        over = v_pu - np.fmax(np.fmax(usual[0], start[0]), self.band[1])
        if (outside := np.nan_to_num(np.fmax(under, over))).max() > SAME_PU:
            return f"a bus is at {v_pu[outside.argmax()]:.4f} pu"
        if (
            excess := loading - np.maximum(np.maximum(usual[1], start[1]), 100)
        ).max() > SAME_PERCENT:
            return f"a branch is at {loading[excess.argmax()]:.1f}%"
        return ""


def _names(net: Any, table: str) -> dict[str, int]:
    """An element goes by its name if that is unique, and otherwise by its index."""
    names, prefix = net[table].name, "" if table == "bus" else f"{table} "
    counts = Counter(names)
    return {
        str(name) if isinstance(name, str) and counts[name] == 1 else f"{prefix}{index}": index
        for index, name in names.items()
    }


def load(name: str) -> Any:
    if name == "oberrhein":
        from pandapower.networks import mv_oberrhein

        return mv_oberrhein()
    if name.endswith(".json"):
        return pp.from_json(name)
    import simbench

    net = simbench.get_simbench_net(name)
    net.profiles = {}
    return net


def replay_all(name: str) -> int:
    """Print one line, and each finding. Return the number of unsafe orders."""
    from core.restoration.options import RestorationOptions

    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
        pp.to_json(net := load(name), str(path := Path(folder) / "net.json"))
        network = core.load_network(path)
    options = RestorationOptions.for_network(network)
    replay, seconds, counts = Replay(net, options.v_min, options.v_max), [], Counter[str]()
    for table in ENDS:
        for element in replay.rows[table]:
            began = time.perf_counter()
            result = core.restore(network, fault_branch=[element]).to_json()
            seconds.append(time.perf_counter() - began)
            found = replay.run(table, element, result)
            counts.update(kind for kind, entries in vars(found).items() if entries)
            counts["unsafe"] += bool(found.unsafe)
            counts["whole"] += not result["plans"][0]["unserved_kva"]
            for entry in found.unsafe + found.cautioned:
                print(f"  {element}: {entry}{'' if entry in found.unsafe else ' (cautioned)'}")
    print(
        f"{name}: {len(seconds)} faults, {counts['whole']} restored in full; "
        f"live fault {counts['live_fault']}, limit made worse {counts['limit_worse']}, "
        f"unknown name {counts['unknown_name']}, not back to normal {counts['not_normal']}, "
        f"with a caution {counts['cautioned']}; "
        f"median {np.median(seconds):.2f} s, longest {max(seconds):.2f} s",
        flush=True,
    )
    return counts["unsafe"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=["oberrhein", *SIMBENCH])
    raise SystemExit(sum(map(replay_all, parser.parse_args().networks)) > 0)


if __name__ == "__main__":
    main()
