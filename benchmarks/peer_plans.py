"""Our cheapest plans beside another program's, with both final states solved in OpenDSS.

python -m benchmarks.peer_plans CIRCUIT.dss PLANS.json [--v-min 0.9] [--v-max 1.1]

PLANS.json lists the other program's plans as objects with `fault` (a line), `open` (every switch
that is open at the end), `seconds` and `cpu_seconds`. The exit status is 1 if one of our final
states feeds the fault or breaks a limit.
"""

import argparse
import json
import sys
from functools import partial
from pathlib import Path

import numpy as np

import core
from benchmarks.opendss_replay import Circuit, Json, Limits, Reading
from benchmarks.real_feeders import timed


def supplied_kw(circuit: Circuit, v_pu: np.ndarray) -> float:
    """Add up the rated kW of the loads that have a voltage."""
    live = {node.rpartition(".")[0] for node, at in circuit.nodes.items() if v_pu[at] > 0}
    return sum(
        load.kW
        for load in circuit.circuit.Loads
        if circuit.element.BusNames[0].partition(".")[0].lower() in live
    )


def solved(
    circuit: Circuit, normal: set[str], opened: set[str], steps: list[Json]
) -> Reading | None:
    circuit.reset()
    for branch in sorted(normal ^ opened):
        circuit.switch(branch, branch in normal)
    for step in steps:
        if step["action"] in ("hold_tap", "release_tap"):
            circuit.hold(step["target"], step.get("ratio"))
    readings = circuit.settle()
    return readings and readings[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuit", type=Path)
    parser.add_argument("plans", type=Path)
    parser.add_argument("--v-min", type=float, default=0.9)
    parser.add_argument("--v-max", type=float, default=1.1)
    given = parser.parse_args()
    band = {"v_min": given.v_min, "v_max": given.v_max}
    core.restore(core.load_network("valley-phases"), fault_bus="h2")  # This loads the kernels.
    network = core.load_network(given.circuit)
    kv = dict(zip(network.buses.id, network.buses.kv.tolist(), strict=True))
    circuit = Circuit(given.circuit.resolve(), kv, tolerance=1e-4)
    normal = {
        line.Name
        for line in circuit.circuit.Lines
        if circuit.element.IsOpen(1, 0) or circuit.element.IsOpen(2, 0)
    }
    before, is_wrong = solved(circuit, normal, normal, []), False
    for theirs in json.loads(given.plans.read_text()):
        study = partial(core.restore, network, fault_branch=[theirs["fault"]], **band)
        found, seconds = timed(study)
        result = found.to_json()
        ours = result["plans"][0]
        boundary = {step["target"] for step in ours["steps"] if step["action"] == "tag"}
        alone, limits = solved(circuit, normal, normal | boundary, []), Limits(circuit, **band)
        limits.allow(before, alone)
        limits.most[circuit.is_spur & (before.loading > 1)] = np.inf
        is_faulted = np.isin([n.rpartition(".")[0] for n in circuit.nodes], result["faulted_buses"])
        alone_kw = supplied_kw(circuit, alone.v_pu)
        off_kw = supplied_kw(circuit, before.v_pu) - alone_kw
        print(f"{theirs['fault']}: isolating it leaves {off_kw:,.0f} kW off")
        for who, opened, steps, (elapsed_s, cpu_s) in (
            ("ours", set(ours["open_branches"]), ours["steps"], seconds),
            ("theirs", set(theirs["open"]), [], (theirs["seconds"], theirs["cpu_seconds"])),
        ):
            text = f"{len(normal ^ opened)} operations in {elapsed_s:.1f} s ({cpu_s:.1f} of CPU)"
            at_rest = solved(circuit, normal, opened, steps)
            broken = (
                [] if at_rest else ["the controls never rest, so these figures are before they act"]
            )
            if reading := at_rest or circuit.sudden:
                v_pu = reading.v_pu[circuit.kv > 1]
                broken += [str(breach) for breach in limits.broken(reading)]
                broken += ["the faulted zone is live"] * bool((reading.v_pu[is_faulted] > 0).any())
                text += (
                    f", {supplied_kw(circuit, reading.v_pu) - alone_kw:,.0f} kW restored, "
                    f"{np.nanmin(v_pu):.3f} to {np.nanmax(v_pu):.3f} pu"
                )
            else:
                broken = ["no solution"]
            verdict = f"{len(broken)} findings: {broken[:2]}" if broken else "the limits hold"
            print(f"  {who}: {text}; {verdict}\n    It works {', '.join(sorted(normal ^ opened))}.")
            is_wrong |= who == "ours" and bool(broken)
    sys.exit(is_wrong)


if __name__ == "__main__":
    main()
