"""Fault currents against pandapower and OpenDSS.

python -m benchmarks.fault_currents [CIRCUIT.dss ...]
"""

import sys
import tempfile
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

import core

SIMBENCH = ("rural", "semiurb", "urban", "comm")


def pandapower_errors(net: Any, folder: Path) -> list[float]:
    """The largest relative error of the least currents, and of the greatest."""
    import pandapower
    from pandapower.shortcircuit import calc_sc

    net.bus["name"] = [f"bus {index}" for index in net.bus.index]
    pandapower.to_json(net, str(folder / "net.json"))
    buses = core.flow(core.load_network(folder / "net.json")).to_json()["buses"]
    ours, errors = {bus["id"]: bus for bus in buses}, []
    for case, fault in (("min", "2ph"), ("max", "3ph")):
        calc_sc(net, case=case, fault=fault)
        theirs = net.res_bus_sc.ikss_ka.dropna()
        found = np.array([ours[f"bus {index}"][f"ik_{case}_a"] for index in theirs.index])
        errors.append(float(abs(found / 1000 / theirs.to_numpy() - 1).max()))
    return errors


def opendss_errors(path: Path) -> dict[str, list[float]]:
    """By key of `flow`, for each bus: the relative error against a fault placed there.

    As IEC 60909 has it, loads and capacitors are off, regulators at neutral, and the source at c.
    """
    from dss import dss

    engine = dss.NewContext()
    engine.AllowChangeDir = engine.AllowEditor = engine.AllowForms = False
    circuit = engine.ActiveCircuit

    def run(*commands: str) -> None:
        for command in commands:
            engine.Text.Command = command

    run("set defaultbasefrequency=60", f'compile "{path}"', "set controlmode=off")
    for _ in circuit.RegControls:
        run(f"transformer.{circuit.RegControls.Transformer}.taps=[1 1]")
    run(*(f"batchedit {kind}..* enabled=no" for kind in ("load", "capacitor")))
    run("vsource.source.pu=1", "new fault.probe enabled=no")

    def amperes(bus: str, phases: tuple[str, ...], other: str = "") -> float:
        far = other or ".".join("0" * len(phases))
        place = f"phases={len(phases)} bus1={bus}.{'.'.join(phases)} bus2={bus}.{far}"
        run(f"edit fault.probe {place} r=1e-7 enabled=yes", "solve mode=direct")
        circuit.SetActiveElement("fault.probe")
        return float(circuit.ActiveCktElement.CurrentsMagAng[::2].max())

    network = core.load_network(path)
    errors: dict[str, list[float]] = {"ik_min_a": [], "ik_max_a": [], "ik_earth_min_a": []}
    for row, bus in enumerate(core.flow(network).to_json()["buses"]):
        if network.buses.internal[row] or not (phases := tuple(bus["phases"])):
            continue
        c, name = 0.9 if network.buses.kv[row] < 1 else 1.0, bus["id"]
        earth_a = c * min(amperes(name, (phase,)) for phase in phases)
        two_a = (c * amperes(name, (one,), other) for one, other in combinations(phases, 2))
        theirs = min(two_a, default=earth_a), 1.1 * amperes(name, phases), earth_a
        for key, value in zip(errors, theirs, strict=True):
            if bus[key] is not None:
                errors[key].append(abs(bus[key] / value - 1))
    return errors


def main(circuits: list[str]) -> None:
    import pandapower.networks
    import simbench

    nets = {"Oberrhein": pandapower.networks.mv_oberrhein()}
    nets |= {name: simbench.get_simbench_net(f"1-MV-{name}--0-sw") for name in SIMBENCH}
    for name, net in nets.items():
        net.ext_grid[["s_sc_min_mva", "s_sc_max_mva", "rx_min", "rx_max"]] = (
            1500.0,
            3000.0,
            0.1,
            0.1,
        )
        net.line["endtemp_degree"], net.sgen["k"], net.sgen["current_source"] = 160.0, 1.2, True
        with tempfile.TemporaryDirectory() as folder:
            least, most = pandapower_errors(net, Path(folder))
        print(f"{name}: least {least:.4%}, greatest {most:.4%}")
    for path in map(Path, circuits):
        errors = opendss_errors(path.resolve())
        print(path.name, *(f"{key} {max(each):.4%} ({len(each)})" for key, each in errors.items()))


if __name__ == "__main__":
    main(sys.argv[1:])
