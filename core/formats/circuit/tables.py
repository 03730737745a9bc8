"""A circuit as tables."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from core.errors import InputError
from core.formats.circuit.branches import (
    add_line,
    add_neutral_earth,
    add_transformer,
    finish_branches,
    line_cells,
)
from core.formats.circuit.elements import (
    Capacitor,
    Circuit,
    Line,
    Load,
    Source,
    Transformer,
    Winding,
    from_sequences,
    span,
)
from core.formats.draft import SQRT3, Draft, Link, Record
from core.formats.report import note
from core.network.cells import PHASE_NODES, numbers_text, pairs_text
from core.network.schema import Tables
from core.text import mark, tr

#: A source's impedance is a branch if the whole load would drop more than this across it.
STIFF_DROP_PU = 0.0005
#: The file's voltage for a bus is kept if it is within this factor of what the ratings give.
NEAR_BASE = 1.25
RELAY_V = 120.0


@contextmanager
def in_range(file: str) -> Iterator[None]:
    """Turn the arithmetic errors that wild numbers cause into one `InputError`."""
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except (ArithmeticError, ValueError):
        text = tr("{file}: an impedance, a tap or a voltage is out of range.", file=file)
        raise InputError(text) from None


def circuit_tables(draft: Draft, circuit: Circuit) -> Tables:
    if not circuit.sources:
        raise InputError(tr("{file}: there is no source.", file=draft.origin))
    loose = {id(each): each for each in circuit.branches if len(set(each.buses)) < 2}
    looped = mark("Branches with both ends at one bus: {names}.")
    note(draft.report.left_out, looped, (each.id for each in loose.values()))
    circuit.branches = [each for each in circuit.branches if id(each) not in loose]
    for bus, kv in voltage_levels(circuit).items():
        draft.add_bus(bus, **circuit.bus(bus) | {"kv": kv})
    _add_branches(draft, circuit)
    for earth in circuit.earths:
        add_neutral_earth(draft, earth.id, earth.bus, earth.node, earth.z_ohm, in_losses="yes")
    _add_loads(draft, circuit)
    _add_capacitors(draft, circuit)
    for unit in circuit.generators:
        record = draft.add_generator(unit.id, unit.bus, unit.kva, unit.max_kva)
        record |= {"nodes": pairs_text(unit.pairs), **unit.more}
    draft.place_strays()
    return draft.tables()


def voltage_levels(circuit: Circuit) -> dict[str, float]:
    """Return each bus's kV. Voltages spread from the sources, by the transformers' ratings."""
    steps: dict[str, list[tuple[str, float, float]]] = defaultdict(list)
    for branch in circuit.branches:
        rated = [w.line_kv for w in branch.windings] if isinstance(branch, Transformer) else []
        ends = list(zip(branch.buses, rated or [math.nan] * 2, strict=True))
        for bus, kv in ends[1:]:
            steps[ends[0][0]].append((bus, ends[0][1], kv))
            steps[bus].append((ends[0][0], kv, ends[0][1]))
    given = {bus: record["kv"] for bus, record in circuit.buses.items() if record.get("kv")}
    found: dict[str, float] = {}
    seeds = [(source.bus, source.kv) for source in circuit.sources] + list(given.items())
    seeds += [(bus, circuit.sources[0].kv) for bus in (*circuit.buses, *steps)]
    for seed in seeds:
        queue = deque([seed])
        while queue:  # A level is filled before the next is begun.
            bus, kv = queue.popleft()
            if bus in found:
                continue
            found[bus] = kv
            for other, near_kv, far_kv in steps[bus]:
                if far_kv == near_kv or (math.isnan(far_kv) and math.isnan(near_kv)):
                    queue.appendleft((other, kv))
                elif not math.isnan(far_kv):
                    is_near = 1 / NEAR_BASE < given.get(other, 0) / far_kv < NEAR_BASE
                    queue.append((other, given[other] if is_near else _rounded_kv(far_kv)))
    return {bus: found[bus] for bus in (*circuit.buses, *found)}


def _rounded_kv(kv: float) -> float:
    """Return a voltage rounded to four digits.

    The coils of a 4.16 kV system are rated at 2.4 kV, which would make it 4.157.
    """
    return float(f"{kv:.4g}")


def _add_branches(draft: Draft, circuit: Circuit) -> None:
    units: set[Link] = set()
    load_kva = abs(sum(load.kva for load in circuit.loads)) / len(circuit.sources)
    for source in circuit.sources:
        _add_source(draft, source, load_kva)
    cells = line_cells(draft, (each for each in circuit.branches if isinstance(each, Line)))
    for branch in circuit.branches:
        if isinstance(branch, Line):
            add_line(draft, branch, cells.get(branch))
            continue
        for at, winding in enumerate(branch.windings):
            if math.isnan(winding.kv):
                branch.windings[at] = replace(winding, kv=_across_kv(draft, winding))
        units.update(add_transformer(draft, branch))
        for at, control in branch.controls.items():
            record = {"id": branch.id, "winding": branch.winding_id(at)}
            ratio = {"pt_ratio": branch.windings[at].kv * 1000 / RELAY_V}
            draft.details["phase_regulators"].append(record | ratio | control)
    finish_branches(draft, units)


def _across_kv(draft: Draft, element: Winding | Load | Capacitor) -> float:
    return draft.kv(element.bus) / SQRT3 * span(element.pairs)


def _add_source(draft: Draft, source: Source, load_kva: float) -> None:
    z_ohm, z0_ohm, kv = source.z_ohm, source.z0_ohm or source.z_ohm, draft.kv(source.bus)
    record = {"bus": source.bus, "v_pu": source.v_pu * source.kv / kv, "nodes": "a b c"}
    record |= {"angle_deg": source.angle_deg, **source.more}
    if abs(z_ohm) * load_kva / 1000 / kv**2 > STIFF_DROP_PU:
        name = record["bus"] = draft.add_bus(f"source {source.bus}", kv, internal="yes")
        add_line(
            draft, Line(name, (name, source.bus), PHASE_NODES, from_sequences(z_ohm, z0_ohm, 3))
        )
        text = tr("The branch {name} is the source's own impedance.", name=name)
        draft.report.read.append(text)
    elif z_ohm:
        for name, z in (("", z_ohm), ("0", z0_ohm)):
            record |= {f"inner_r{name}_ohm": z.real, f"inner_x{name}_ohm": z.imag}
    draft.sources[str(record["bus"])] = record


def _add_loads(draft: Draft, circuit: Circuit) -> None:
    for load in (load for load in circuit.loads if load.kva):
        record: Record = {"id": load.id, "bus": load.bus, "nodes": pairs_text(load.pairs)}
        record |= {"kv": _across_kv(draft, load), **load.model}
        draft.details["phase_loads"].append(
            record | {"p_kw": load.kva.real, "q_kvar": load.kva.imag}
        )
        draft.add_load(load.bus, load.kva, is_steady=not load.follows)
        for name, kw in load.follows.items():
            draft.follow(load.bus, (name, kw), (name, kw * load.kva.imag / load.kva.real))


def _add_capacitors(draft: Draft, circuit: Circuit) -> None:
    misrated = []
    for bank in circuit.capacitors:
        nominal_kv = _across_kv(draft, bank)
        kv = nominal_kv if math.isnan(bank.kv) else bank.kv
        misrated += [] if 1 / NEAR_BASE < kv / nominal_kv < NEAR_BASE else [bank.id]
        record = {"id": bank.id, "bus": bank.bus, "nodes": pairs_text(bank.pairs), **bank.more}
        record["b_us"] = numbers_text([1000 * bank.kvar / len(bank.pairs) / kv**2])
        draft.details["phase_shunts"].append(record)
        share_on = bank.more.get("steps_on", 1) / bank.more.get("steps", 1)
        draft.add_to(bank.bus, "shunt_kvar", bank.kvar * (nominal_kv / kv) ** 2 * share_on)
    text = mark("Capacitors rated for another voltage, so far from their rated kvar: {names}.")
    note(draft.report.assumed, text, misrated)
