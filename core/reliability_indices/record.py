"""The record: the interruptions that the customers really had, as the buses' columns give them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from core.errors import InputError
from core.network.model import Flags, Floats, Network
from core.network.topology import trace
from core.text import tr


class Means(NamedTuple):
    """The interruptions and the hours without supply of the mean customer, in a year."""

    saifi: float
    saidi_h: float


class Comparison(NamedTuple):
    """The record beside the study's figures, all of them over the customers who have a record.

    `computed` uses entered or assumed rates, and `fitted` uses fitted ones. A study that makes a
    fit has both, and any other has one of them.
    """

    customers: float
    years: float
    recorded: Means
    computed: Means | None
    fitted: Means | None

    def plus(self, more: Floats) -> "Comparison":
        """Add interruptions and hours to the study's figures, such as another group's faults."""
        computed, fitted = (
            means and Means(*(more + means).tolist()) for means in (self.computed, self.fitted)
        )
        return self._replace(computed=computed, fitted=fitted)

    def to_json(self) -> dict[str, Any]:
        return {
            "customers": self.customers,
            "years": self.years,
            **self.recorded._asdict(),
            "computed": self.computed and self.computed._asdict(),
            "fitted": self.fitted and self.fitted._asdict(),
        }


def recorded_customers(network: Network) -> Floats:
    """Return each supplied bus's customers, or 0 where it has no record."""
    buses = network.buses
    has_record = ~np.isnan(buses.fic + buses.dic_h) & trace(network).supplied
    return np.nan_to_num(buses.customers) * has_record


def require_record(network: Network) -> None:
    if not recorded_customers(network).any():
        text = tr(
            "{network} has no record to fit to. Fill in the buses' columns fic and dic_h, or give "
            "a table of each feeder's SAIFI and SAIDI (--history).",
            network=network.name,
        )
        raise InputError(text)


def compare(
    network: Network, among: Flags | bool, computed: Floats | None, fitted: Floats | None
) -> Comparison | None:
    """Average the record and the study's figures by bus over some buses, if any has a record."""
    buses, customers = network.buses, recorded_customers(network) * among
    if not len(rows := np.flatnonzero(customers)):
        return None
    share = customers[rows] / customers.sum()

    def mean(by_bus: Floats | None) -> Means | None:
        return None if by_bus is None else Means(*(share @ by_bus[rows, :2]).tolist())

    return Comparison(
        float(customers.sum()),
        round(float(share @ buses.record_years[rows]), 9),
        Means(float(share @ buses.fic[rows]), float(share @ buses.dic_h[rows])),
        mean(computed),
        mean(fitted),
    )


def combined(parts: Sequence[Comparison]) -> Comparison:
    """Return the comparison for the customers of all the parts.

    If only some parts are fitted, the others count among the fitted figures as they were computed.
    """
    weights = [each.customers for each in parts]

    def mean(values: list[Any]) -> Means:
        return Means(*np.average(values, 0, weights).tolist())

    has_fitted = any(each.fitted for each in parts)
    return Comparison(
        sum(weights),
        round(float(np.average([each.years for each in parts], 0, weights)), 9),
        mean([each.recorded for each in parts]),
        mean(computed) if all(computed := [each.computed for each in parts]) else None,
        mean([each.fitted or each.computed for each in parts]) if has_fitted else None,
    )
