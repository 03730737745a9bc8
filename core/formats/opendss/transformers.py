"""OpenDSS's transformers, as windings and as the branches that hold them."""

import math
from itertools import combinations

import numpy as np

from core.formats.draft import SQRT3, Draft, Link, Record
from core.formats.opendss.passive import add_neutral_earth
from core.formats.opendss.words import Data, label
from core.network.cells import PHASE_NODES, Pair, numbers_text, pairs_text, phases_text


def winding_id(element: Data, at: int) -> str:
    return f"{label(element)} {at + 1}"


def _is_delta(element: Data, at: int) -> bool:
    return bool(element["given"]["conns"][at] == "delta")


def _lags(element: Data) -> bool:
    return element["given"]["leadlag"].lower() in ("lag", "ansi")


def coils(element: Data, at: int) -> list[Pair]:
    """The nodes of a winding's coil on each core. Beside a wye, a delta turns either way."""
    nodes, phases, kvs = element["nodes"][at], element["phases"], element["given"]["kvs"]
    if element["kind"] == "autotrans":  # The series winding ends at the common one's neutral.
        nodes = [*nodes[:phases], *element["nodes"][1][phases:][-1:]] if at == 0 else nodes
    if phases == 1 or not _is_delta(element, at):
        return [(node, nodes[-1]) for node in nodes[:phases]]
    is_mixed, high = _is_delta(element, 0) != _is_delta(element, 1), int(kvs[0] < kvs[1])
    turn = -1 if is_mixed and _is_delta(element, high) == _lags(element) else 1
    return [(nodes[k], nodes[(k + turn) % max(phases, 3)]) for k in range(phases)]


def line_kv(element: Data, at: int) -> float:
    """A winding's rated voltage, as the line-to-line voltage of the system that it is on."""
    between_phases = element["phases"] > 1 or set(element["nodes"][at]) <= set(PHASE_NODES)
    return float(element["given"]["kvs"][at] * (1 if between_phases else SQRT3))


def add_transformer(draft: Draft, element: Data) -> list[Link]:
    """One branch if it joins two buses, or else a star of them."""
    buses, given, name = element["buses"], element["given"], label(element)
    count, kv = len(buses), draft.kv(buses[0])
    x_pct, pairs = np.zeros((count, count)), list(combinations(range(count), 2))
    for (one, other), x in zip(pairs, given["xscarray"], strict=True):
        x_pct[one, other] = x_pct[other, one] = x
    star_x = x_pct[0, 1] / 2 * np.ones(2)
    if count > 2:
        star_x = (x_pct.sum(axis=1) - x_pct.sum() / 2 / (count - 1)) / (count - 2)
    arms = [complex(r, x) for r, x in zip(given["%r"], star_x.tolist(), strict=True)]
    windings = [_winding(draft, element, at) for at in range(count)]
    if len(set(buses)) == 2:
        far = [at for at in range(count) if buses[at] != buses[0]]
        near = [at for at in range(count) if at not in far]
        # Windings at one bus, as the halves of a centre tap, share its load.
        z_pct = sum(sum(arms[at] for at in side) / len(side) ** 2 for side in (near, far))
        link = _link(draft, element, name, buses[0], far[0], z_pct)
        for at, record in enumerate(windings):
            record |= {"transformer": name, "branch": link, "x_pct": numbers_text(x_pct[at, :at])}
        draft.details["phase_windings"] += windings
        return [link]
    star, links = draft.add_bus(f"{name} star", kv, internal="yes"), []
    nodes = pairs_text((k % 3 + 1, 0) for k in range(element["phases"]))
    for at, record in enumerate(windings):
        links.append(link := _link(draft, element, record["id"], star, at, arms[at]))
        unit: Record = {"transformer": link.id, "branch": link}
        inner = {"id": f"{link.id} star", "bus": star, "nodes": nodes, "kva": given["kvas"][0]}
        inner |= {"kv": kv / SQRT3, "ground_ppm": 0.0}
        draft.details["phase_windings"] += [
            inner | unit,
            record | unit | {"x_pct": numbers_text([arms[at].imag])},
        ]
    return links


def _winding(draft: Draft, element: Data, at: int) -> Record:
    given, bus, name = element["given"], element["buses"][at], winding_id(element, at)
    is_wye = element["phases"] > 1 and not _is_delta(element, at)
    record = {"id": name, "bus": bus, "nodes": pairs_text(coils(element, at))}
    if "rneut" in given and not _is_delta(element, at) and (neutral := element["nodes"][at][-1]):
        z_ohm = complex(given["rneut"][at], given["xneut"][at])
        add_neutral_earth(draft, name, bus, neutral, z_ohm, in_losses="yes")
        record["neutral_ppm"] = given["ppm_antifloat"] * (z_ohm.real < 0)
    record |= {"kv": given["kvs"][at] / (SQRT3 if is_wye else 1), "kva": given["kvas"][at]}
    record |= {
        "r_pct": given["%r"][at],
        "tap": given["taps"][at],
        "ground_ppm": given["ppm_antifloat"],
    }
    if at == 1:
        record |= {"no_load_pct": given["%noloadloss"], "magnetising_pct": given["%imag"]}
    return record


def _link(draft: Draft, element: Data, name: str, hub: str, at: int, z_pct: complex) -> Link:
    """From the hub to a winding's bus; for the first winding, the other way."""
    buses, given, phases, kv = element["buses"], element["given"], element["phases"], draft.kv(hub)
    first, own = (line_kv(element, k) * given["taps"][k] / draft.kv(buses[k]) for k in (0, at))
    start, end = (buses[0], hub) if at == 0 else (hub, buses[at])
    base_ohm = (own * kv) ** 2 * 1000 / given["kvas"][0]
    link = Link(name, start, end, z_pct / 100 * base_ohm, ratio=first / own)
    link.more["phases"] = phases_text(
        element["nodes"][0] if start == buses[0] else range(1, phases + 1)
    )
    rating_kva = given["normhkva"] * (
        given["kvas"][at] / given["kvas"][0] if hub != buses[0] else 1
    )
    is_between = phases == 1 and len(link.more["phases"]) == 2
    link.max_a = rating_kva / phases / (kv if is_between else kv / SQRT3) or math.inf
    if start == buses[0]:
        link.y_us = complex(given["%noloadloss"], -given["%imag"]) * 1e4 / base_ohm
    if phases == 3 and _is_delta(element, 0) != _is_delta(element, at):
        link.shift_deg = 30.0 if (given["kvs"][0] >= given["kvs"][at]) == _lags(element) else -30.0
    draft.links.append(link)
    return link
