"""A power flow as tables."""

import math

from core.network.model import Network
from core.powerflow.result import Flow
from core.powerflow.study import FlowResult
from core.reports.sheet import Heading, Sheet
from core.text import money, number, tr


def bus_sheet(network: Network, flow: Flow) -> Sheet:
    rows = [
        (name, tr("dark"), None) if math.isnan(v_pu) else (name, v_pu, angle_deg)
        for name, v_pu, angle_deg in zip(network.buses.id, flow.v_pu, flow.angle_deg, strict=True)
    ]
    headings = [Heading(tr("Bus")), Heading(tr("Voltage (pu)"), 5), Heading(tr("Angle (°)"), 2)]
    return Sheet(tr("Buses"), headings, rows)


def branch_sheet(network: Network, flow: Flow) -> Sheet:
    branches = network.branches
    rows = [
        (name, i_a, 100 * i_a / max_a if math.isfinite(max_a) else None)
        for name, i_a, max_a in zip(branches.id, flow.i_a, network.rated_a, strict=True)
    ]
    headings = [Heading(tr("Branch")), Heading(tr("Current (A)"), 1), Heading(tr("Loading (%)"), 1)]
    return Sheet(tr("Branches"), headings, rows)


def summary(result: FlowResult) -> str:
    headline = tr(
        "Loss {loss} kW. Cost of losses {cost}. Lowest voltage {voltage} pu.",
        loss=number(result.flow.loss_kw, 3),
        cost=money(result.cost),
        voltage=number(result.flow.v_min_pu, 5),
    )
    broken = [tr("Limit broken: {limit}.", limit=violation) for violation in result.violations]
    return "\n".join([*broken, headline])
