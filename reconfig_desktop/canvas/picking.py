"""Which element is under the pointer, and what its tooltip says."""

import math
from html import escape
from itertools import compress

import numpy as np

from core.network.feeders import feeders_in
from core.network.model import Flags, Floats
from core.network.schema import AT_BOTH, DEVICE_KINDS
from core.powerflow.taps import tap_steps, tap_text
from core.text import mark, number, tr
from reconfig_desktop.canvas.drawing import BETWEEN_STUBS, Drawing
from reconfig_desktop.canvas.feeders import feeders_of
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.measured import measured_lines
from reconfig_desktop.model.selection import Element

HIT_PX = 9.0
#: These marks surround a device. They extend `MARK_PX`, and a hit within `EXACT_PX` is exact.
ON_TOP = ("tagged", "failed", "locked", "tripped", "next", "ring")
MARK_PX, EXACT_PX = 13.0, 1.0
SWITCH_TITLES = {
    "load_break": mark("Load-break switch"),
    "breaker": mark("Breaker"),
    "disconnector": mark("Disconnector"),
    "recloser": mark("Recloser"),
    "fuse": mark("Fuse"),
    "none": mark("No switch"),
}


def pick(drawing: Drawing, viewport: Viewport, across: float, down: float) -> Element | None:
    """Return the nearest branch, unless a bus is near enough and nearer than its switch."""
    layout, network = drawing.layout, drawing.scene.network
    if not len(layout.xy):
        return None
    point, radius = np.array(viewport.to_world(across, down)), HIT_PX / viewport.scale
    to_buses = np.where(layout.shown_buses, np.hypot(*(layout.xy - point).T), np.inf)
    bus = Element("bus", network.buses.id[to_buses.argmin()])
    low, high = layout.boxes
    is_near = ((low <= point + radius) & (high >= point - radius)).all(axis=1)
    rows = np.flatnonzero(is_near & layout.shown_branches)
    start = layout.routes[rows, :-1]
    along = layout.routes[rows, 1:] - start
    share = ((point - start) * along).sum(axis=2) / np.maximum((along**2).sum(axis=2), 1e-300)
    gap = np.linalg.norm(start + np.clip(share, 0, 1)[..., None] * along - point, axis=2)
    gap[drawing.stubbed[rows], BETWEEN_STUBS] = np.inf
    gaps = gap.min(axis=1)
    if not len(rows) or gaps.min() > min(radius, to_buses.min()):
        return bus if to_buses.min() <= radius else None
    # Branches share uprights: among those as near, take the one whose switch is nearest.
    as_near = drawing.scene.branch_mask(rows[gaps <= gaps.min() + 1e-6 * radius])
    switches, devices = drawing.device_points(as_near[network.devices.branch])
    rows = network.devices.branch[devices]
    to_switches = np.hypot(*(switches - point).T)
    if to_buses.min() <= min(radius, to_switches.min()):
        return bus
    return Element("branch", network.branches.id[rows[to_switches.argmin()]])


def marked_device(drawing: Drawing, viewport: Viewport, across: float, down: float) -> int | None:
    """Return the device whose mark is under the pointer. It hides all that is not hit exactly."""
    marks = [
        (m.xy, m.devices) for m in drawing.marks if m.symbol in ON_TOP and m.devices is not None
    ]
    if not marks:
        return None
    xy, devices = (np.concatenate(each) for each in zip(*marks, strict=True))
    gaps = np.hypot(*(viewport.to_pixels(xy) - (across, down)).T)
    if gaps.min() > MARK_PX:
        return None
    is_on_bus = (found := pick(drawing, viewport, across, down)) is not None and found.kind == "bus"
    buses = drawing.layout.xy[drawing.layout.shown_buses & is_on_bus]
    others = np.concatenate([buses, *(m.xy for m in drawing.marks if not m.is_detail)])
    to_other = np.hypot(*(viewport.to_pixels(others) - (across, down)).T).min()
    return None if to_other < min(EXACT_PX, gaps.min()) else int(devices[gaps.argmin()])


def nearest_device(drawing: Drawing, element: Element | None, x: float, y: float) -> int | None:
    """Return the device of a branch that is nearest to a point, if it has any."""
    network = drawing.scene.network
    if not element or element.kind != "branch" or (row := element.row(network)) is None:
        return None
    xy, rows = drawing.device_points((network.devices.branch == row) & network.devices.real)
    return int(rows[np.hypot(*(xy - (x, y)).T).argmin()]) if len(rows) else None


def tooltip(scene: Scene, element: Element) -> str:
    row = element.row(scene.network)
    if row is None:
        return ""
    lines = (_bus_lines if element.kind == "bus" else _branch_lines)(scene, row)
    if heat := scene.heat:
        values = heat.buses if element.kind == "bus" else heat.branches
        if values is not None and not math.isnan(values[row]):
            lines.append(f"{heat.label}: {number(values[row], heat.decimals)}")
    lines += measured_lines(scene.network, element)
    text = "<br>".join([f"<b>{escape(element.title)}</b>", *map(escape, lines)])
    return f"<p style='white-space:pre'>{text}</p>"


def _bus_lines(scene: Scene, bus: int) -> list[str]:
    network, buses = scene.network, scene.network.buses
    p_kw, q_kvar, kv = number(buses.p_kw[bus], 1), number(buses.q_kvar[bus], 1), buses.kv[bus]
    lines = [tr("{p} kW and {q} kvar at {kv} kV", p=p_kw, q=q_kvar, kv=number(kv, 1))]
    if buses.customers[bus] > 0:
        lines.append(tr("Customers: {count}", count=number(buses.customers[bus])))
    if buses.priority[bus] != 1:
        lines.append(tr("Priority: {priority}", priority=number(buses.priority[bus], 1)))
    if network.per_phase:
        v_pu = scene.flow.phases.judged_pu[bus] if scene.flow and scene.flow.phases else None
        lines += _phase_lines(network.wiring.present[bus], v_pu, mark("{value} pu"), 4)
    if not math.isnan(scene.v_pu[bus]) and not (scene.flow and scene.flow.phases):
        lines.append(tr("Voltage: {voltage} pu", voltage=number(scene.v_pu[bus], 4)))
    lines.append(_supply(scene, bus))
    for block_kw in network.demand_response.p_kw[network.demand_response.bus == bus]:
        shed = scene.shown_state.shed[bus]
        text = mark("Shed: {p} kW") if shed else mark("May shed {p} kW under contract")
        lines.append(tr(text, p=number(block_kw, 1)))
    for unit in np.flatnonzero(network.generators.bus == bus):
        name, rating = network.generators.id[unit], number(network.generators.max_kva[unit])
        lines.append(tr("Generator {id}, rated {rating} kVA", id=name, rating=rating))
    return lines


def _phase_lines(has: Flags, values: Floats | None, unit: str, decimals: int) -> list[str]:
    if values is None:
        return [tr("Phases: {phases}", phases=", ".join(compress("abc", has)))]
    texts = (tr("dark") if math.isnan(x) else tr(unit, value=number(x, decimals)) for x in values)
    pairs = compress(zip("abc", texts, strict=True), has)
    return [f"{tr('Phase {phase}', phase=phase)}: {text}" for phase, text in pairs]


def _regulator_lines(scene: Scene, branch: int) -> list[str]:
    network, lines = scene.network, []
    for row in np.flatnonzero(network.regulator_branch == branch).tolist():
        text = tr("Regulator {id}", id=network.phase_regulators.id[row])
        if scene.shown_state.held[row : row + 1].any():
            text += ": " + tr("held at neutral")
        elif scene.flow and scene.flow.phases:
            text += ": " + tr("tap {tap}", tap=tap_text(tap_steps(network, scene.flow)[row]))
        lines.append(text)
    return lines


def _supply(scene: Scene, bus: int) -> str:
    network, topology = scene.network, scene.topology
    if scene.out_buses[bus]:
        return tr("Taken out")
    if not topology.supplied[bus]:
        return tr("Dark")
    root = network.buses.id[topology.root[bus]]
    if scene.islanded[bus]:
        return tr("In the island fed from bus {id}", id=root)
    head = feeders_of(network).heads(topology)[bus]
    if head < 0:
        return tr("Busbar of source {id}", id=root)
    feeders = feeders_in(network)
    for at in np.flatnonzero(feeders.head == head).tolist():
        if feeders.name[at] != network.branches.id[head]:
            return tr("On feeder {name}, from source {id}", name=feeders.name[at], id=root)
    return tr("Fed from source {id} through {head}", id=root, head=network.branches.id[head])


def _device_line(scene: Scene, device: int) -> str:
    network, devices = scene.network, scene.network.devices
    parts = [tr(SWITCH_TITLES[DEVICE_KINDS[devices.kind[device]]])]
    if not devices.real[device]:
        return parts[0]
    if devices.row[device] >= 0:
        parts[0] += f" {devices.id[device]}"
    if devices.end[device] != AT_BOTH:
        parts.append(tr("at bus {id}", id=network.buses.id[network.device_bus(device)]))
    parts.append(tr("closed") if scene.shown_state.closed[device] else tr("open"))
    parts.append(tr("remote") if devices.remote[device] else tr("operated by a crew"))
    if devices.locked[device]:
        parts.append(tr("locked"))
    if devices.dead_only[device]:
        parts.append(tr("moves only with no load"))
    if math.isfinite(devices.max_a[device]):
        parts.append(tr("{value} A", value=number(devices.max_a[device])))
    return ", ".join(parts)


def _branch_lines(scene: Scene, row: int) -> list[str]:
    network, branches = scene.network, scene.network.branches
    start, end = network.buses.ids((branches.from_bus[row], branches.to_bus[row]))
    r_ohm, x_ohm = number(branches.r_ohm[row], 4), number(branches.x_ohm[row], 4)
    lines = [
        tr("From bus {start} to bus {end}", start=start, end=end),
        *(_device_line(scene, device) for device in network.devices.on(row)),
        tr("R {r} Ω, X {x} Ω", r=r_ohm, x=x_ohm),
    ]
    if math.isfinite(branches.max_a[row]):
        lines.append(tr("Rating: {rating} A", rating=number(branches.max_a[row])))
    if network.per_phase:
        i_a = scene.flow.phases.i_a[row] if scene.flow and scene.flow.phases else None
        lines += _phase_lines(network.wiring.carried[row], i_a, mark("{value} A"), 1)
        lines += _regulator_lines(scene, row)
    if scene.flow and not scene.flow.phases:
        lines.append(tr("Current: {current} A", current=number(scene.flow.i_a[row], 1)))
    if not math.isnan(scene.loading_pct[row]):
        lines.append(tr("Loading: {share}%", share=number(scene.loading_pct[row], 1)))
    return lines
