"""Two feeders as a utility exports them to OpenDSS: down to each customer's service."""

import math
import random

from tests.phases.circuits import line, regulators

SHAPES = {"homes": 19, "shops": 12, "farms": 7}  # with the hour of each one's peak
SERVICES = """
New Linecode.l3 nphases=3 units=km r1=0.5 x1=0.1 r0=1.2 x0=0.4 c1=0 c0=0 normamps=200
New Linecode.l2 nphases=2 units=km rmatrix=[.9|.2 .9] xmatrix=[.3|.2 .3] cmatrix=[0|0 0]
"""
SECTIONS, POLES = 3, 7


def switch(name, a, b, phases="123", closed=True):
    nodes = "".join(f".{phase}" for phase in phases)
    text = f"New Line.{name} bus1={a}{nodes} bus2={b}{nodes} phases={len(phases)} switch=yes\n"
    return text if closed else f"{text}Open Line.{name} 1\nOpen Line.{name} 2\n"


def customer(rng, name, bus, nodes, kv, more=""):
    kw, pf, shape = rng.uniform(2, 11), rng.uniform(0.85, 0.98), rng.choice([*SHAPES])
    phases = 3 if nodes == "1.2.3" else 1
    model = f"model={rng.choice([1, 1, 2, 5])} vminpu=0.92 daily={shape} {more}"
    return f"New Load.{name} bus1={bus}.{nodes} phases={phases} kv={kv} kw={kw} pf={pf} {model}\n"


def town_transformer(rng, name, bus):
    """A delta above a wye, and a street of customers on one phase, on two and on three."""
    text = (
        f"New Transformer.{name} phases=3 buses=[{bus} {name}_0] conns=[delta wye] "
        "kvs=[12.47 0.208] kvas=[112 112] xhl=3.5 %loadloss=1.3 %noloadloss=0.3 %imag=1\n"
    )
    kinds = [("1", 0.12), ("2", 0.12), ("3", 0.12), ("1.2.3", 0.208), ("1.2", 0.208, "conn=delta")]
    for at in range(1, 6):
        ends = f"bus1={name}_{at - 1} bus2={name}_{at}"
        text += f"New Line.{name}_{at} {ends} linecode=l3 length=0.012 units=km\n"
        text += customer(rng, f"{name}_{at}", f"{name}_{at}", *kinds[at - 1])
    return text


def farm_transformer(rng, name, bus, phase):
    """One phase above a centre tap, and a service with a load on each half and across both."""
    text = (
        f"New Transformer.{name} phases=1 windings=3 kvs=[7.2 0.12 0.12] kvas=[37 37 37] "
        f"buses=[{bus}.{phase} {name}_0.1.0 {name}_0.0.2] xhl=2 xht=2 xlt=1.4 %rs=[0.6 1.2 1.2] "
        "%noloadloss=0.2\n"
        f"New Line.{name}_1 bus1={name}_0.1.2 bus2={name}_1.1.2 linecode=l2 length=0.03 units=km\n"
    )
    for at, kind in enumerate([("1", 0.12), ("2", 0.12), ("1.2", 0.24)]):
        text += customer(rng, f"{name}_{at}", f"{name}_1", *kind)
    return text


def lateral(rng, name, bus):
    phase, above = rng.choice("123"), f"{name}_0"
    text = switch(f"f{name}", bus, above, phase)
    for at in range(1, 5):
        text += line(f"{name}_{at}", above, (above := f"{name}_{at}"), phase, rng.uniform(0.2, 1))
        text += farm_transformer(rng, f"t{name}_{at}", above, phase) if at % 2 == 0 else ""
    return text


def utility_feeders(seed=0):
    """Pole `a2_3` is the third of the second section of feeder `a`, which switch `sa2` begins.

    The first section of `a` has a rooftop generator, and a customer who exports.
    """
    rng, text = random.Random(seed), SERVICES
    for name, peak in SHAPES.items():
        factors = [0.65 + 0.35 * math.cos((hour - peak) * math.pi / 12) for hour in range(24)]
        text += f"New Loadshape.{name} npts=24 interval=1 mult=({' '.join(map(str, factors))})\n"
    for feeder in "ab":
        above = "s"
        for section in (f"{feeder}{at}" for at in range(1, SECTIONS + 1)):
            if section == "a3":
                text += regulators("r", above, (above := "a2_r"))
            text += switch(f"s{section}", above, (above := f"{section}_0"))
            for pole in (f"{section}_{at}" for at in range(1, POLES + 1)):
                text += line(pole, above, (above := pole), km=rng.uniform(0.2, 0.7))
                if pole[-1] in "26":
                    text += town_transformer(rng, f"t{pole}", pole)
                elif pole[-1] == "3":
                    text += farm_transformer(rng, f"t{pole}", pole, rng.choice("123"))
                elif pole[-1] == "5":
                    text += lateral(rng, f"x{pole}", pole)
    text += switch("tie", f"a3_{POLES}", f"b3_{POLES}", closed=False)
    text += switch("rung", "a2_4", "b2_4", closed=False)
    text += "New Generator.roof bus1=ta1_2_3 phases=3 kv=0.208 kw=20 pf=1\n"
    text += "New Generator.barn bus1=ta2_3_1.1.2 phases=1 kv=0.24 kw=6 pf=1\n"
    return text + "New Load.export bus1=ta1_6_4 phases=3 kv=0.208 kw=-25 kvar=0\n"
