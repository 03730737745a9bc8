"""An order on a small invented network, on which to try a form out."""

from dataclasses import replace
from typing import Any

from core.network.build import build_network
from core.network.faults import Faults
from core.network.schema import Table
from core.outage.make import make_outage
from core.outage.options import SwitchingOptions
from core.outage.present import Present
from core.reports.order_document import OrderDocument
from core.switching.sequence import sequence
from core.text import tr

#: Each has its id, its two buses, its kind of switch, and whether that has remote control.
_BRANCHES = (
    ("CB-1", "S", "A1", "breaker", "yes"),
    ("SW-11", "A1", "A2", "load_break", "yes"),
    ("SW-12", "A2", "A3", "load_break", "no"),
    ("CB-2", "S", "B1", "breaker", "yes"),
    ("SW-21", "B1", "B2", "load_break", "yes"),
    ("SW-90", "A3", "B2", "load_break", "no"),
)
_CUSTOMERS = {"S": 0.0, "A1": 410.0, "A2": 85.0, "A3": 620.0, "B1": 530.0, "B2": 270.0}


def sample_order() -> OrderDocument:
    """Return the order for a fault in mid-feeder, whose far end is fed from its neighbour."""
    buses = [
        {"id": name, "kv": 13.8, "p_kw": 1.2 * count, "q_kvar": 0.4 * count, "customers": count}
        | {"feeder": f"{name[0]}-01" if count else "", "substation": tr("Riverside")}
        for name, count in _CUSTOMERS.items()
    ]
    branches = [
        dict(zip(("id", "from_bus", "to_bus", "switch", "remote"), cells, strict=True))
        | {"r_ohm": 0.4, "x_ohm": 0.5, "max_a": 300.0, "state": "closed"}
        | {"address": tr("{number} Mill Road", number=120 * count)}
        for count, cells in enumerate(_BRANCHES, 1)
    ]
    branches[-1]["state"] = "open"
    tables = {
        "buses": _table(buses),
        "branches": _table(branches),
        "sources": Table({"bus": ["S"]}),
    }
    network = build_network(tr("Sample"), tables)
    options, faults = SwitchingOptions(), Faults(("A2",))
    outage = make_outage(Present.normal(network), options, faults)
    target = outage.isolated.changed("closed", network.devices.index["SW-90"], True)
    document = OrderDocument(outage, target, sequence(outage, target, options), options, faults)
    return replace(document, incident=17, fault_time=document.issued)


def _table(rows: list[dict[str, Any]]) -> Table:
    return Table({key: [row[key] for row in rows] for key in rows[0]})
