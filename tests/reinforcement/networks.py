"""Small networks on a map, and an enumeration that shares nothing with the study's search.

The enumeration writes each work into the tables itself, prices it, and screens the whole network.
"""

import math
from itertools import combinations

import numpy as np

from core.network.build import build_network
from core.network.schema import Table
from core.screening.options import ScreeningOptions
from core.screening.study import solve as screen
from tests.support.networks import network_from_text

TYPES = {"thin": (1.6, 0.45, 60.0), "thick": (0.25, 0.35, 250.0)}
PRICES = {"line_price": 50_000.0, "reconductor_price": 30_000.0, "switch_price": 4000.0}
PRICES |= {"device_price": 0.0}
REACH_M = 1700.0


def seeded(seed, per_phase=False, count=7, most_thin=3):
    """Two feeders, each line with a switch at its head, and one tie. Some lines are thin."""
    rng = np.random.default_rng(seed)
    buses = [{"id": "n0", "kv": 11.0, "p_kw": 0.0, "q_kvar": 0.0, "x": 0.0, "y": 0.0}]
    lines, phases = [], ["abc"]
    thin = rng.choice(np.arange(1, count + 1), most_thin, replace=False)
    for bus in range(1, count):
        above = 0 if bus < 3 else bus - 2 if rng.random() < 0.75 else int(rng.integers(1, bus))
        is_lateral = per_phase and bus >= count - 2 and rng.random() < 0.5
        phases.append(phases[above] if len(phases[above]) < 3 or not is_lateral else "abc"[bus % 3])
        p_kw = float(rng.integers(150, 520)) * len(phases[bus]) / 3
        step = rng.uniform(500, 1200), rng.uniform(50, 450) * (-1) ** bus
        row = {"id": f"n{bus}", "kv": 11.0, "p_kw": p_kw, "q_kvar": 0.3 * p_kw}
        row |= {"x": buses[above]["x"] + step[0], "y": buses[above]["y"] + step[1]}
        row |= {"priority": float(rng.choice([1, 1, 3]))}
        if per_phase:
            shares = rng.uniform(0.8, 1.2, 3) * [letter in phases[bus] for letter in "abc"]
            for letter, share in zip("abc", (shares / shares.sum()).tolist(), strict=True):
                row |= {f"p_{letter}_kw": share * p_kw, f"q_{letter}_kvar": 0.3 * share * p_kw}
        buses.append(row)
        lines.append(line(f"l{bus}", buses[above], row, "thin" if bus in thin else "thick"))
        lines[-1] |= {"switch": "load_break" if above else "breaker", "switch_at": "from"}
        lines[-1] |= {"phases": phases[bus]} if per_phase else {}
    far = 4 if rng.random() < 0.5 and lines[3]["from_bus"] != "n3" else 2
    lines.append(line("old", buses[3], buses[far], "thin" if count in thin else "thick"))
    lines[-1] |= {"state": "open", "switch": "load_break", "switch_at": "to"}
    if lines[2]["from_bus"] == f"n{far}":
        lines.pop()
    return buses, lines


def line(name, here, there, kind):
    km = round(apart_m(here, there) / 1000, 3)
    ends = {"from_bus": here["id"], "to_bus": there["id"]}
    return {"id": name, **ends, "conductor_type": kind, "length_km": km}


def apart_m(here, there):
    return math.hypot(here["x"] - there["x"], here["y"] - there["y"])


def network_of(buses, lines):
    def table(rows):
        names = dict.fromkeys(name for row in rows for name in row)
        return Table({name: [row.get(name) for row in rows] for name in names})

    columns = ("id", "r_ohm_per_km", "x_ohm_per_km", "max_a")
    types = [dict(zip(columns, (name, *each), strict=True)) for name, each in TYPES.items()]
    tables = {"buses": buses, "branches": lines, "conductor_types": types}
    tables["sources"] = [{"bus": "n0"}]
    return build_network("seeded", {name: table(rows) for name, rows in tables.items()})


def dark_by_line(buses, lines, **options):
    """The priority-weighted kVA that a fault on each line leaves dark, which is its cost."""
    options = ScreeningOptions(faults="branches", unserved_rate=1.0, workers=1, **options)
    return {
        f["id"]: f["cost"] for f in screen(network_of(buses, lines), options).to_json()["faults"]
    }


def dark_kva_km(buses, lines, **options):
    dark = dark_by_line(buses, lines, **options)
    return sum(dark[each["id"]] * each["length_km"] for each in lines)


def allowed_ties(buses, lines):
    """Each pair within reach, unless one span or lines with little detour join it already."""
    place = {each["id"]: at for at, each in enumerate(buses)}
    along = np.where(np.eye(len(buses)), 0, np.inf)
    for each in lines:
        a, b = place[each["from_bus"]], place[each["to_bus"]]
        along[a, b] = along[b, a] = apart_m(buses[a], buses[b])
    is_span = np.isfinite(along)
    for via in range(len(buses)):
        along = np.minimum(along, along[:, via, None] + along[via])
    phases = {each["to_bus"]: set(each.get("phases", "abc")) for each in lines[::-1]}
    for a, b in combinations(range(1, len(buses)), 2):
        metres, shared = apart_m(buses[a], buses[b]), phases[f"n{a}"] & phases[f"n{b}"]
        if metres <= REACH_M and not is_span[a, b] and along[a, b] >= 1.5 * metres and shared:
            yield buses[a], buses[b], "".join(sorted(shared))


def with_works(lines, tie, restrung):
    """Return the lines and the price. A tie is its two buses and its phases, or None."""
    new = [each | {"conductor_type": "thick"} if each["id"] in restrung else each for each in lines]
    km = sum(each["length_km"] for each in lines if each["id"] in restrung)
    price = km * PRICES["reconductor_price"]
    if tie:
        new.append(line("new", tie[0], tie[1], "thick"))
        new[-1] |= {"state": "open", "switch": "load_break", "switch_at": "to"}
        new[-1] |= {"phases": tie[2]} if len(tie[2]) < 3 else {}
        price += new[-1]["length_km"] * PRICES["line_price"] + PRICES["switch_price"]
    return new, price


def enumerated(buses, lines, **options):
    """Return the gain for its price of every tie with every set of thin lines, the best first."""
    today, total_km = dark_by_line(buses, lines, **options), sum(e["length_km"] for e in lines)
    before = sum(today[each["id"]] * each["length_km"] for each in lines)
    harm = {each["to_bus"]: today[each["id"]] for each in lines if each["id"] != "old"}
    thin = [each["id"] for each in lines if each["conductor_type"] == "thin"]
    ties = [
        (*sorted(tie[:2], key=lambda bus: harm[bus["id"]]), tie[2])
        for tie in allowed_ties(buses, lines)
    ]
    found = []
    for tie in (None, *ties):
        for restrung in (c for size in range(len(thin) + 1) for c in combinations(thin, size)):
            new, price = with_works(lines, tie, restrung)
            if price:
                gain = (before - dark_kva_km(buses, new, **options)) / total_km
                found.append((gain / price, tie and (tie[0]["id"], tie[1]["id"]), restrung))
    return sorted(found, key=lambda each: -each[0])


def weak_backup(**more):
    """Feeder `a` is backed up through the thin lines `d1` and `d2`. `spur` has no back-up."""
    return network_from_text(
        buses="""
            id,kv,p_kw,q_kvar,x,y
            s,10,0,0,0,0
            a1,10,100,0,1000,300
            a2,10,900,0,2000,300
            spur,10,200,0,2000,900
            end,10,300,0,1100,450
            d1,10,100,0,600,-300
            d2,10,100,0,1200,-300
            d3,10,100,0,2000,-300
        """,
        branches="""
            id,from_bus,to_bus,conductor_type,length_km,state,switch,switch_at
            a1,s,a1,thick,1.05,closed,breaker,from
            a2,a1,a2,thick,1,closed,load_break,from
            spur,a2,spur,thick,0.6,closed,load_break,from
            end,spur,end,thick,1,closed,load_break,from
            d1,s,d1,thin,0.67,closed,breaker,from
            d2,d1,d2,thin,0.6,closed,none,from
            d3,d2,d3,thick,0.8,closed,none,from
            old,d3,a2,thick,0.6,open,load_break,to
        """,
        conductor_types="""
            id,r_ohm_per_km,x_ohm_per_km,max_a
            thin,1.6,0.45,60
            thick,0.25,0.35,250
        """,
        sources="bus\ns",
        **more,
    )
