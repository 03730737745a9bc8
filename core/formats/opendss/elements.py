"""The elements that OpenDSS has described, as rows of the tables."""

import math
from collections import defaultdict
from statistics import fmean

import numpy as np

from core.formats.circuit.branches import add_transformer, finish_branches
from core.formats.circuit.tables import NEAR_BASE
from core.formats.draft import SQRT3, Draft, Link
from core.formats.opendss.controls import add_capacitor_controls, add_regulators
from core.formats.opendss.injections import add_generators, add_loads
from core.formats.opendss.passive import add_series, add_shunt, admittance, is_shunt
from core.formats.opendss.shapes import Shapes
from core.formats.opendss.switchgear import add_switchgear, open_terminals
from core.formats.opendss.transformers import line_kv, transformer
from core.formats.opendss.words import Data, label
from core.formats.report import note
from core.network.cells import PHASE_NODES, nodes_text, numbers_text
from core.text import mark, tr

STIFF_DROP_PU = 0.002


def add_elements(draft: Draft, circuit: Data) -> None:
    every = [element for elements in circuit["elements"].values() for element in elements]
    of: dict[str, list[Data]] = defaultdict(list)
    for element in every:
        if element["enabled"] or element["kind"] == "line":
            of[element["kind"]].append(element)
    _add_buses(draft, circuit["base_kv"], of)
    _add_sources(draft, of["vsource"], circuit["volts"])
    made: dict[Link, Data] = {}
    for element in (
        e
        for k in ("line", "reactor", "capacitor", "fault", "transformer", "autotrans")
        for e in of[k]
    ):
        if is_shunt(element):
            add_shunt(draft, element)
            continue
        for link in (
            [add_series(draft, element)]
            if "y" in element
            else add_transformer(draft, transformer(draft, element))
        ):
            link.closed, made[link] = (
                element["enabled"] and not any(open_terminals(element)),
                element,
            )
    for link, element in made.items():  # Of a star of branches, the first has them.
        link.more |= element.pop("failures", {})
    add_regulators(draft, of, circuit["controls_are_on"])
    add_capacitor_controls(draft, of, circuit["controls_are_on"])
    add_switchgear(made, of, draft.report)
    finish_branches(draft, {link for link, element in made.items() if "y" not in element})
    lengths = [e["given"]["km"] for e in of["line"] if "km" in e["given"]]
    for link in draft.links if lengths.count(0) > len(lengths) / 2 else ():  # Most have no unit.
        link.more.pop("length_km", None)
    for bus in circuit["feeders"].keys() & draft.buses.keys():
        draft.buses[bus]["feeder"] = circuit["feeders"][bus]
    shapes = Shapes(draft, circuit["shapes"])
    add_loads(draft, circuit, of["load"], shapes)
    add_generators(draft, of, shapes)
    shapes.finish()
    off = (label(e) for e in every if not e["enabled"] and e["kind"] != "line")
    note(draft.report.left_out, mark("Elements out of service: {names}."), off)
    frozen = mark("These controls have set their generators' outputs, which then stay: {names}.")
    note(draft.report.assumed, frozen, circuit["frozen"])


def _add_buses(draft: Draft, base_kv: dict[str, float], of: dict[str, list[Data]]) -> None:
    """Voltage levels spread from the sources, through the transformers' ratings."""
    steps = defaultdict(list)
    for element in (e for group in of.values() for e in group if len(e.get("buses", ())) > 1):
        first, *others = element["buses"]
        for at, other in enumerate(others, 1):
            gain = line_kv(element, at) / line_kv(element, 0) if "kvs" in element["given"] else 1.0
            steps[first].append((other, gain))
            steps[other].append((first, 1 / gain))

    def level(bus: str, rated_kv: float) -> float:
        base = base_kv[bus] * SQRT3
        return base if 1 / NEAR_BASE < base / rated_kv < NEAR_BASE else rated_kv

    seeds = {e["buses"][0]: _phase_kv(e) / e["given"]["pu"] * SQRT3 for e in of["vsource"]}
    usual_kv, kv = next(iter(seeds.values()), 1.0), {}
    for seed in (*seeds, *base_kv):
        if seed in kv:
            continue
        kv[seed], queue = level(seed, seeds.get(seed) or base_kv[seed] * SQRT3 or usual_kv), [seed]
        for bus in queue:
            for other, gain in steps[bus]:
                if other not in kv:
                    kv[other] = kv[bus] if gain == 1 else level(other, kv[bus] * gain)
                    queue.append(other)
    for bus in base_kv:
        draft.add_bus(bus, float(f"{kv[bus]:.9g}"))
    note(
        draft.report.assumed,
        mark("Buses that take their voltage base from the transformers above: {names}."),
        (
            bus
            for bus, base in base_kv.items()
            if base and not math.isclose(base * SQRT3, kv[bus], rel_tol=1e-3)
        ),
    )


def _phase_kv(source: Data) -> float:
    phases, given = source["phases"], source["given"]
    return float(
        given["pu"] * given["basekv"] / (2 * math.sin(math.pi / phases) if phases > 1 else 1)
    )


def _add_sources(draft: Draft, sources: list[Data], volts: dict[str, float]) -> None:
    """A stiff source's `v_pu` is its solved voltage. A weak one's impedance is a branch."""
    on_bus = defaultdict(list)
    for source in sources:
        on_bus[source["buses"][0]].append(source)
    for bus, group in on_bus.items():
        first, kv, nodes, emf_pu, turn_deg = group[0], draft.kv(bus), [], [], []
        for source in group:
            count, given = source["phases"], source["given"]
            step_deg = {"p": -360, "n": 360, "z": 0}[given["sequence"][0].lower()] / count
            nodes += source["nodes"][0]
            emf_pu += [_phase_kv(source) * SQRT3 / kv] * count
            turn_deg += [
                given["angle"] - first["given"]["angle"] + step_deg * at for at in range(count)
            ]
        solved = [
            volts[key]
            for node in nodes
            if node in PHASE_NODES and (key := f"{bus}.{node}") in volts
        ]
        v_pu = fmean(solved) * SQRT3 / 1000 / kv if solved else 0.0
        record = {"bus": bus, "angle_deg": first["given"]["angle"], "nodes": nodes_text(nodes)}
        if abs(v_pu - fmean(emf_pu)) < STIFF_DROP_PU or len(group) > 1:
            count = first["phases"]
            z_ohm = np.linalg.inv(admittance(first)[:count, :count])
            own, mutual = z_ohm[0, 0], z_ohm[0, -1] * (count > 1)
            for name, z in (("", own - mutual), ("0", own + 2 * mutual)):
                record |= {f"inner_r{name}_ohm": z.real, f"inner_x{name}_ohm": z.imag}
        else:
            record["bus"], v_pu = draft.add_bus(label(first), kv, internal="yes"), 0.0
            ends = {"buses": [record["bus"], bus], "nodes": [nodes, nodes], "open": [[], []]}
            add_series(draft, first | ends)
            text = tr("The branch {name} is the source's own impedance.", name=record["bus"])
            draft.report.assumed.append(text)
        record["v_pu"] = v_pu = v_pu or fmean(emf_pu) or 1.0
        record["phase_factor"] = numbers_text(each / v_pu for each in emf_pu)
        draft.sources[record["bus"]] = record | {"phase_deg": numbers_text(turn_deg)}
