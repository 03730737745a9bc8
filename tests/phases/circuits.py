"""Small OpenDSS circuits, and the best restoration of each by trying every state in OpenDSS."""

import itertools
import math
import random
from dataclasses import dataclass

import networkx as nx
import numpy as np

import core
from benchmarks.opendss_replay import Circuit, Limits

HEAD = """Clear
New Circuit.test basekv=12.47 pu=1.02 bus1=s mvasc3=2000 mvasc1=2100
New Linecode.c3 nphases=3 units=km rmatrix=[.46|.1 .47|.09 .1 .46] normamps=200
~ xmatrix=[.73|.26 .74|.31 .24 .75] cmatrix=[9|-2 8.5|-3 -1 8.8]
New Linecode.c2 nphases=2 units=km rmatrix=[.8|.13 .8] xmatrix=[.84|.28 .84] normamps=140
New Linecode.c1 nphases=1 units=km rmatrix=[.83] xmatrix=[.84] normamps=100
"""
BASES = "\nSet voltagebases=[12.47 4.16 0.48 0.208]\nCalcvoltagebases\n"


def line(name, a, b, phases="123", km=2, more=""):
    nodes = "".join(f".{phase}" for phase in phases)
    code = f"linecode=c{len(phases)} length={km} units=km"
    return f"New Line.{name} bus1={a}{nodes} bus2={b}{nodes} {code} {more}\n"


def load(bus, phases, kw, more=""):
    nodes, kv = "".join(f".{phase}" for phase in phases), 12.47 if len(phases) > 1 else 7.2
    name = f"Load.{bus}_{phases} bus1={bus}{nodes} phases={len(phases)}"
    return f"New {name} kv={kv} kw={kw} pf=0.95 vminpu=0.7 vmaxpu=1.2 {more}\n"


def regulators(name, a, b, more=""):
    return "".join(
        f"New Transformer.{name}{k} phases=1 buses=[{a}.{k} {b}.{k}] kvs=[7.2 7.2] "
        f"kvas=[3000 3000] xhl=0.05 %loadloss=0.01\n"
        f"New RegControl.{name}{k} transformer={name}{k} winding=2 vreg=122 band=2 "
        f"ptratio=60 {more}\n"
        for k in "123"
    )


def script(folder, body, name="test.dss"):
    (path := folder / name).write_text(HEAD + body + BASES)
    return path


def opened(path):
    return core.load_network(path, {"switches": "all"})


@dataclass
class Drawn:
    """Every line is a switch. `regulator` is its supply bus and its load bus."""

    text: str
    lines: dict  # name: (bus, bus, phases, is closed)
    loads: list  # (bus, phases, kW)
    regulator: tuple | None


def draw(seed):
    """Two feeders with laterals, a tie between them, and one or two of one phase."""
    rng, lines, loads, regulator = random.Random(seed), {}, [], None
    text, ends = "", {}
    for feeder in "ab":
        above = "s"
        for at in (1, 2, 3):
            if (feeder, at) == ("a", 3) and seed % 2:
                regulator, above = ("a2", "a2r"), "a2r"
                text += regulators("r", *regulator, f"ctprim=200 r={rng.choice([0, 2])}")
            lines[f"l{feeder}{at}"] = above, (above := f"{feeder}{at}"), "123", True
            loads += [(above, phase, rng.randrange(20, 260)) for phase in "123"][
                : rng.choice([2, 3])
            ]
        if rng.random() < 0.5:
            loads.append((f"{feeder}{rng.choice([2, 3])}", "123", rng.randrange(100, 400)))
    for feeder in "ab":
        phase = ends.get("phase") if rng.random() < 0.85 else None
        ends["phase"] = phase = phase or rng.choice("123")
        lines[f"l{feeder}x"] = f"{feeder}{rng.choice([2, 3])}", f"{feeder}x", phase, True
        loads.append((f"{feeder}x", phase, rng.randrange(50, 300)))
    lines["tie"] = "a3", f"b{rng.choice([2, 3])}", "123", False
    lines["spur"] = "ax", "bx" if lines["lax"][2] == phase else "b1", lines["lax"][2], False
    for name, (a, b, phases, closed) in lines.items():
        rating = f"normamps={rng.randrange(130, 260) if len(phases) == 3 else 90}"
        text += line(name, a, b, phases, round(rng.uniform(1, 3.5), 1), rating)
        text += "" if closed else f"Open Line.{name} 1\nOpen Line.{name} 2\n"
    text += "".join(load(*each, f"model={rng.choice([1, 1, 2, 5])}") for each in loads)
    return Drawn(text, lines, loads, regulator)


def _graph(drawn, closed):
    graph = nx.MultiGraph([("root", ("s", phase)) for phase in "123"])
    edges = [drawn.lines[name][:3] for name in closed]
    for a, b, phases in edges + ([(*drawn.regulator, "123")] if drawn.regulator else []):
        graph.add_edges_from(((a, phase), (b, phase)) for phase in phases)
    return graph.subgraph(nx.node_connected_component(graph, "root"))


def least_unserved_kva(drawn, circuit: Circuit, boundary):
    """Over every state that is radial in each phase, keeps healthy load on, and holds limits."""

    def reading(closed, graph):
        circuit.reset()
        for name, (*_, normal) in drawn.lines.items():
            if normal != (name in closed):
                circuit.switch(name, not normal)
        if drawn.regulator:
            depth = nx.shortest_path_length(graph, "root")
            near, far = ([depth.get((bus, k), math.inf) for k in "123"] for bus in drawn.regulator)
            if np.greater(near, far).any():
                circuit.hold(" + ".join(f"transformer.r{k}" for k in "123"), 1.0)
        return (circuit.settle() or [None])[-1]

    normal = {name for name, each in drawn.lines.items() if each[3]}
    limits, healthy = Limits(circuit), _graph(drawn, normal - boundary)
    limits.allow(reading(normal, _graph(drawn, normal)), reading(normal - boundary, healthy))
    free, states = sorted(drawn.lines.keys() - boundary), []
    for closed in (set(c) for n in range(len(free) + 1) for c in itertools.combinations(free, n)):
        graph = _graph(drawn, closed)
        fed = [[(bus, phase) in graph for phase in phases] for bus, phases, _ in drawn.loads]
        if nx.is_tree(graph) and set(healthy) <= set(graph) and all(all(f) == any(f) for f in fed):
            kw = sum(kw for (*_, kw), f in zip(drawn.loads, fed, strict=True) if not any(f))
            states.append((kw / 0.95, len(states), closed, graph))
    for kva, _, closed, graph in sorted(states):
        if (found := reading(closed, graph)) and not limits.broken(found, margin=0.02):
            return kva
    raise AssertionError("Isolating alone always holds.")
