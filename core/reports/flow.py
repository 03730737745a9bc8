"""A power flow as tables."""

import math

import numpy as np

from core.load_flow.study import FlowResult
from core.network.feeders import trunk_branches
from core.network.model import Floats, Network
from core.network.profiles import shown
from core.network.services import low_voltage_buses
from core.powerflow.extremes import lowest_bus, main_buses
from core.powerflow.result import Flow
from core.powerflow.service_limits import apart_from_services
from core.powerflow.taps import controls_to_json, tap_text
from core.reports.sheet import Heading, Sheet
from core.text import mark, number, tr

#: A terminal lists the whole of a network up to this size, and else so many of the worst rows.
MOST_LISTED_BUSES, MOST_SHOWN = 300, 10


def _by_phase(sheet: Sheet, label: str, decimals: int, values: Floats) -> Sheet:
    cells = np.where(np.isnan(values), None, values).tolist()  # type: ignore[call-overload]
    rows = [(*row, *more) for row, more in zip(sheet.rows, cells, strict=True)]
    headings = [Heading(tr(label, phase=phase), decimals) for phase in "abc"]
    return Sheet(sheet.title, [*sheet.headings, *headings], rows)


def bus_sheet(network: Network, flow: Flow) -> Sheet:
    rows = [
        (name, tr("dark"), None) if math.isnan(v_pu) else (name, v_pu, angle_deg)
        for name, v_pu, angle_deg in zip(network.buses.id, flow.v_pu, flow.angle_deg, strict=True)
    ]
    headings = [Heading(tr("Bus")), Heading(tr("Voltage (pu)"), 5), Heading(tr("Angle (°)"), 2)]
    sheet = Sheet(tr("Buses"), headings, rows)
    if not flow.phases:
        return sheet
    sheet = _by_phase(sheet, mark("{phase} (pu)"), 4, flow.phases.judged_pu)
    return sheet.with_phases(1, list(map(flow.lowest_phase, range(len(rows)))))


def branch_sheet(network: Network, flow: Flow) -> Sheet:
    branches = network.branches
    rows = [
        (name, i_a, 100 * i_a / max_a if math.isfinite(max_a) else None)
        for name, i_a, max_a in zip(branches.id, flow.i_a, network.rated_a, strict=True)
    ]
    headings = [Heading(tr("Branch")), Heading(tr("Current (A)"), 1), Heading(tr("Loading (%)"), 1)]
    sheet = Sheet(tr("Branches"), headings, rows)
    if not flow.phases:
        return sheet
    i_a = np.where(network.wiring.carried, flow.phases.i_a, np.nan)
    sheet = _by_phase(sheet, mark("{phase} (A)"), 1, i_a)
    return sheet.with_phases(1, list(map(flow.highest_phase, range(len(rows)))))


def feeder_sheet(result: FlowResult) -> Sheet:
    headings = [
        Heading(tr("Feeder")),
        Heading(tr("Current (A)"), 1),
        Heading(tr("Trunk loading (%)"), 1),
        Heading(tr("On branch")),
        Heading(tr("Lowest (pu)"), 4),
        Heading(tr("At bus")),
        Heading(tr("Customers"), 0),
    ]
    rows = [
        (
            f.name,
            f.i_a,
            f.loading_pct,
            f.loading_branch,
            f.mv_min_pu,
            f.mv_min_bus,
            f.customers or None,
        )
        for f in result.feeders
    ]
    return Sheet(tr("Feeders"), headings, rows)


def terminal_sheets(result: FlowResult) -> list[Sheet]:
    """Return every row of a small network, or the rows of a large one that are nearest a limit."""
    network, flow = result.network, result.flow
    buses, branches = bus_sheet(network, flow), branch_sheet(network, flow)
    feeders, controls = feeder_sheet(result), control_sheets(network, flow)
    if len(network.buses) <= MOST_LISTED_BUSES:
        return [buses, branches, *controls, *fault_sheets(result), *[feeders] * bool(feeders.rows)]

    def first(sheet: Sheet, title: str, values: Floats) -> Sheet:
        rows = np.argsort(values, kind="stable")[: min(MOST_SHOWN, np.isfinite(values).sum())]
        return Sheet(title, sheet.headings, [sheet.rows[row] for row in rows.tolist()])

    loading = np.where(trunk_branches(network) & (flow.i_a > 0), flow.i_a / network.rated_a, np.nan)
    sheets = [
        first(
            buses, tr("Lowest medium voltages"), np.where(main_buses(network), flow.v_pu, np.nan)
        ),
        first(branches, tr("Most loaded trunk branches"), -loading),
        *controls,
        feeders,
    ]
    return [sheet for sheet in sheets if sheet.rows]


def fault_sheets(result: FlowResult) -> list[Sheet]:
    """Return the table of fault currents, if the data have a fault level."""
    if not (faults := result.faults):
        return []
    columns = {tr("Least (A)"): faults.min_a, tr("Greatest (A)"): faults.max_a}
    if result.flow.phases:
        columns |= {
            tr("Earth, least (A)"): faults.earth_min_a,
            tr("Earth, greatest (A)"): faults.earth_max_a,
        }
    headings = [Heading(tr("Bus")), *(Heading(label, 0) for label in columns)]
    if (cover := result.flow.cover) and not np.isnan(cover.reach).all():
        columns[tr("Reach (×)")] = cover.reach
        headings.append(Heading(tr("Reach (×)"), 2))
    cells = np.array(list(columns.values())).T.tolist()
    rows = [
        (name, *(value if math.isfinite(value) else None for value in row))
        for name, row in zip(result.network.buses.id, cells, strict=True)
    ]
    return [Sheet(tr("Fault currents"), headings, rows)]


def control_sheets(network: Network, flow: Flow) -> list[Sheet]:
    """Return the table of where the regulators and switched capacitors rest, if there are any."""
    found = controls_to_json(network, flow)
    rows = [
        (r["id"], tr("Regulator"), tap_text(r["tap"]), r["ratio"])
        for r in found.get("regulators", ())
    ]
    rows += [
        (bank["id"], tr("Capacitor"), tr("Steps on: {count}", count=bank["steps_on"]), None)
        for bank in found.get("capacitors", ())
    ]
    headings = [*map(Heading, (tr("Control"), tr("Kind"), tr("Position"))), Heading(tr("Ratio"), 5)]
    return [Sheet(tr("Controls"), headings, rows)] if rows else []


def lowest_is_lv(network: Network, flow: Flow) -> bool:
    """Return whether the lowest voltage is that of a low-voltage bus, which has its own limit."""
    return bool((flow.v_pu[low_voltage_buses(network)] == flow.v_min_pu).any())


def voltage_text(v_pu: float, decimals: int, phase: str, is_lv: bool) -> str:
    text, where = tr("{value} pu", value=number(v_pu, decimals)), [phase, tr("LV") * is_lv]
    return f"{text} ({', '.join(filter(None, where))})" if any(where) else text


def lowest_voltage(network: Network, flow: Flow, decimals: int = 4) -> str:
    """Return the lowest voltage in words.

    If it is at low voltage, that of medium voltage comes first.
    """
    is_lv, bus = lowest_is_lv(network, flow), lowest_bus(flow.v_pu, main_buses(network))
    text = voltage_text(flow.v_min_pu, decimals, flow.v_min_phase, is_lv)
    if not is_lv or bus is None:
        return text
    return f"{voltage_text(flow.v_pu[bus], decimals, flow.lowest_phase(bus), False)}; {text}"


def _summed_up(result: FlowResult) -> list[str]:
    """Return lines for the worst limits broken at medium voltage, and one for the services."""
    main, services = apart_from_services(result.network, result.violations)
    lines = [tr("Limit broken: {limit}.", limit=each) for each in main[:MOST_SHOWN]]
    if more := main[MOST_SHOWN:]:
        lines.append(tr("Further limits broken: {count}.", count=number(len(more))))
    if services:
        text = mark(
            "Limits broken at distribution transformers and low voltage: {count}. "
            "At worst, {worst}."
        )
        lines.append(tr(text, count=number(len(services)), worst=services[0]))
    return lines


def summary(result: FlowResult) -> str:
    headline = tr(
        "Loss {loss} kW. Cost of losses {cost}. Lowest voltage {voltage}.",
        loss=number(result.flow.loss_kw, 3),
        cost=result.network.loss_cost(result.cost),
        voltage=lowest_voltage(result.network, result.flow, 5),
    )
    broken = [tr("Limit broken: {limit}.", limit=violation) for violation in result.violations]
    if len(result.network.buses) > MOST_LISTED_BUSES:
        broken = [*_summed_up(result), tr("--json gives every bus, branch and broken limit.")]
    if result.time:
        headline = tr("At {time}: {cause}", time=shown(result.time), cause=headline)
    return "\n".join([*result.warnings, *broken, headline])
