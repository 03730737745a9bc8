"""Lines and transformers as rows of the per-phase tables, and as the branches that hold them."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.formats.banks import merge_banks
from core.formats.circuit.elements import BALANCED, Line, Transformer, across, span
from core.formats.circuit.zigzag import in_series
from core.formats.draft import SQRT3, Draft, Link, Record
from core.network.balanced import share_of
from core.network.cells import matrix_texts, nodes_text, numbers_text, pairs_text, phases_text

#: This is a switch's resistance, for each kV squared.
CONTACT_OHM = 1e-6
_SHARES = {(n, steps): float(share_of(n, steps)) for n in (1, 2, 3) for steps in (False, True)}


class LineCells(NamedTuple):
    """A line's balanced equivalent and phases, and its cells of `phase_lines`."""

    z_ohm: complex
    y_us: complex
    phases: str
    row: Record


def line_cells(draft: Draft, lines: Iterable[Line]) -> dict[Line, LineCells]:
    """Return the cells of the lines that have matrices. Those on like nodes are solved together."""
    alike = defaultdict(list)
    for line in lines:
        if "r0_ohm" not in line.more:
            alike[tuple(line.nodes), tuple(line.to_nodes or line.nodes)].append(line)
    found: dict[Line, LineCells] = {}
    for (near, far), group in alike.items():
        none = np.zeros((len(near), len(near)))
        z_ohm = np.array([none if each.z_ohm is None else each.z_ohm for each in group], complex)
        b_us = np.array([none if each.b_us is None else each.b_us for each in group], float)
        for at in np.flatnonzero(~z_ohm.any(axis=(1, 2))).tolist():
            z_ohm[at] = np.eye(len(near)) * (CONTACT_OHM * draft.kv(group[at].buses[0]) ** 2)
        pattern = np.array([[BALANCED.get(node, 0)] for node in near])
        series_s = (pattern.conj().T @ np.linalg.solve(z_ohm, pattern[None])).ravel().tolist()
        shunt_us = (pattern.conj().T @ b_us @ pattern).real.ravel().tolist()
        phases = phases_text(near)
        ends = {"from_nodes": nodes_text(near), "to_nodes": nodes_text(far)}
        texts = zip(*map(matrix_texts, (z_ohm.real, z_ohm.imag, b_us)), strict=True)
        numbers = z_ohm[:, 0, 0].tolist(), series_s, shunt_us, list(np.any(b_us, axis=(1, 2)))
        for line, (r, x, b), own_ohm, y_s, shunt, has_shunt in zip(
            group, texts, *numbers, strict=True
        ):
            z = 1 / (complex(y_s) / 3) if y_s else own_ohm
            row = {**ends, "r_ohm": r, "x_ohm": x}
            if has_shunt:
                row["b_us"] = b
            z = complex(max(z.real, 0.0), z.imag)  # Rounding can leave it just below zero.
            found[line] = LineCells(z, 1j * shunt / 3, phases, row)
    return found


def add_line(draft: Draft, line: Line, cells: LineCells | None = None, **poles: str | None) -> Link:
    """Add a line, and return its branch.

    Many lines are added sooner with their `cells` from one call of `line_cells`.
    """
    link = Link(line.id, line.buses[0], line.buses[1], max_a=line.max_a, devices=line.devices)
    link.closed = line.carries
    draft.links.append(link)
    more = line.more | {"fault_indicator": line.indicator} if line.indicator else line.more
    if "r0_ohm" in more:
        link.more = {"phases": "abc", **more}
        return link
    link.z_ohm, link.y_us, phases, row = cells or line_cells(draft, [line])[line]
    link.more = {"phases": phases, **more}
    opened = {"open_from": nodes_text(line.open_nodes) or None, "open_to": None}
    draft.details["phase_lines"].append({"id": link.id, "branch": link, **row, **opened, **poles})
    return link


def add_transformer(draft: Draft, unit: Transformer) -> list[Link]:
    """Add a transformer, and return its branch, or a star of them if it joins over two buses."""
    buses, x_pct, first = unit.buses, unit.x_pct, unit.windings[0]
    count, kv = len(buses), draft.kv(buses[0])
    star_x = x_pct[0, 1] / 2 * np.ones(2)
    if count > 2:
        star_x = (x_pct.sum(axis=1) - x_pct.sum() / 2 / (count - 1)) / (count - 2)
    elif first.x_pct is not None:
        star_x = np.array([first.x_pct, x_pct[0, 1] - first.x_pct])
    arms = [complex(w.r_pct, x) for w, x in zip(unit.windings, star_x.tolist(), strict=True)]
    windings = [_winding(unit, at) for at in range(count)]
    if len(set(buses)) == 2:
        far = [at for at in range(count) if buses[at] != buses[0]]
        near = [at for at in range(count) if at not in far]
        # Windings at one bus, as the halves of a centre tap, share its load.
        z_pct = sum(sum(arms[at] for at in side) / len(side) ** 2 for side in (near, far))
        link = _link(draft, unit, unit.bank or unit.id, buses[0], far[0], z_pct)
        for at, record in enumerate(windings):
            record |= {"transformer": unit.id, "branch": link}
            record["x_pct"] = numbers_text(x_pct[at, :at])
        in_series(windings, [*unit.windings], arms)
        draft.details["phase_windings"] += windings
        return [link]
    star, links = draft.add_bus(f"{unit.id} star", kv, internal="yes"), []
    nodes = pairs_text((k % 3 + 1, 0) for k in range(len(first.pairs)))
    for at, record in enumerate(windings):
        links.append(link := _link(draft, unit, record["id"], star, at, arms[at]))
        arm: Record = {"transformer": link.id, "branch": link}
        inner = {"id": f"{link.id} star", "bus": star, "nodes": nodes, "kva": first.kva}
        inner |= {"kv": kv / SQRT3, "ground_ppm": 0.0}
        rows = [inner | arm, record | arm | {"x_pct": numbers_text([arms[at].imag])}]
        in_series(rows, [None, unit.windings[at]], [0j, arms[at]])
        draft.details["phase_windings"] += rows
        link.more |= unit.windings[at].arm
    return links


def _winding(unit: Transformer, at: int) -> Record:
    own = unit.windings[at]
    record: Record = {"id": unit.winding_id(at), "bus": own.bus, "nodes": pairs_text(own.pairs)}
    record |= {"kv": own.kv, "kva": own.kva, "r_pct": own.r_pct, "tap": own.tap, **own.more}
    if at == 1:
        record |= {"no_load_pct": unit.no_load_pct, "magnetising_pct": unit.magnetising_pct}
    return record


def _link(draft: Draft, unit: Transformer, name: str, hub: str, at: int, z_pct: complex) -> Link:
    """Add a branch from the hub to a winding's bus.

    That of the first winding runs the other way.
    """
    head, own, kv = unit.windings[0], unit.windings[at], draft.kv(hub)
    head_pu, own_pu = (w.line_kv * w.tap / draft.kv(w.bus) for w in (head, own))
    start, end = (head.bus, hub) if at == 0 else (hub, own.bus)
    base_ohm, cores = (own_pu * kv) ** 2 * 1000 / head.kva, len(head.pairs)
    z_pct = complex(max(z_pct.real, 0), z_pct.imag)  # The arm of a star may have less than none.
    link = Link(name, start, end, z_pct / 100 * base_ohm, ratio=head_pu / own_pu)
    nodes = (node for pair in head.pairs for node in pair)
    link.more["phases"] = phases_text(nodes if start == head.bus else range(1, cores + 1))
    rating_kva = head.kva if math.isnan(unit.most_kva) else unit.most_kva
    is_between = cores == 1 and len(link.more["phases"]) == 2
    per_kva_a = (own.kva / head.kva if hub != head.bus else 1) / cores
    per_kva_a /= kv if is_between else kv / SQRT3
    link.max_a = rating_kva * per_kva_a or math.inf
    link.more["nameplate_a"] = head.kva * per_kva_a
    if start == head.bus:
        link.more |= unit.more
        link.devices = unit.devices
        link.y_us = complex(unit.no_load_pct, -unit.magnetising_pct) * 1e4 / base_ohm
    if cores == 3 and (span(head.pairs) != span(own.pairs) or head.lead_deg or own.lead_deg):
        lead = cmath.rect(1, math.radians(own.lead_deg - head.lead_deg))
        lag = across(own.pairs[0]) / across(head.pairs[0]) / lead
        link.shift_deg = round(math.degrees(cmath.phase(lag)), 6)
    link.closed = unit.closed
    draft.links.append(link)
    return link


def finish_branches(draft: Draft, transformers: set[Link]) -> None:
    """Join banks, and turn the balanced equivalent's ohms into those of one phase."""
    merge_banks(draft, transformers)
    for link in draft.links:
        phases = link.more["phases"] = link.more["phases"] or "abc"
        share = _SHARES[len(phases), draft.kv(link.from_bus) != draft.kv(link.to_bus)]
        link.z_ohm, link.y_us = link.z_ohm * share, link.y_us / share


def add_neutral_earth(
    draft: Draft, name: str, bus: str, node: int, z_ohm: complex, in_losses: str = "no"
) -> None:
    """Earth a neutral through an impedance. A negative resistance means that it is not earthed."""
    if node and z_ohm.real >= 0:
        y_us = 1e6 / (z_ohm or 1e-6)
        record = {"id": f"{name} neutral", "bus": bus, "nodes": pairs_text([(node, 0)])}
        record |= {"b_us": numbers_text([y_us.imag]), "g_us": numbers_text([y_us.real])}
        draft.details["phase_shunts"].append(record | {"in_losses": in_losses})
