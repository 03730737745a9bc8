"""How often each element fails, and how long its repair takes.

A *node* is a bus or a branch. Arrays by node hold the buses first, and then the branches.
"""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from core.errors import InputError
from core.network.failures import branch_failures, has_impedance
from core.network.lengths import lengths_km
from core.network.model import Flags, Floats, Network
from core.network.tables import Branches, Buses
from core.powerflow.faults.impedances import transforms
from core.reliability_indices.options import TYPICAL, ReliabilityOptions
from core.text import as_typed, number, tr

Elements = TypeVar("Elements", Buses, Branches)
#: The names in a `fitted_over` cell, such as `failures=0.052 hours=5`.
_ENTRIES = ("failures", "hours")


class NoRatesError(InputError):
    """The network has no failure rates, so the user may want to assume typical ones."""


@dataclass(frozen=True, eq=False)
class Rates:
    """The failure rate and the repair time of each node."""

    per_year: Floats
    repair_hours: Floats
    #: By bus: the interruptions and the hours in a year that a fit left to no element.
    other: Floats
    assumed: tuple[str, ...]  # a sentence for each value that comes from the options
    fitted: tuple[str, ...]  # sentences that say which values come from a fit


def rates_of(network: Network, options: ReliabilityOptions) -> Rates:
    """Return the rates that a study starts from.

    A new fit ignores an earlier one, since it would otherwise count the same record twice.
    """
    if not options.is_fit:
        return rates_in_use(network, options)
    is_entered = np.nan_to_num(entered_rates(network)[:, 0]) > 0
    was_assumed = ~np.isnan(_fitted_cells(network)[:, 0]) & ~is_entered
    has_assumed = options.line_failures is not None or options.transformer_failures is not None
    if not has_assumed and (was_assumed.any() or not is_entered.any()):
        typical: dict[str, Any] = {k: v for k, v in TYPICAL.items() if getattr(options, k) is None}
        options = replace(options, **typical)
    return rates_in_use(without_fit(network), options)


def rates_in_use(network: Network, options: ReliabilityOptions) -> Rates:
    """Take each value from an adopted fit, or else from the tables, or else from the options."""
    buses, entered = network.buses, entered_rates(network)
    is_fitted = _fit_holds(network, entered)
    per_year, hours = np.where(is_fitted, _fitted_cells(network), entered).T.copy()
    assumed = _assume(network, options, per_year[len(buses) :], hours[len(buses) :])
    if options.faults != "all":
        is_bus = np.arange(len(per_year)) < len(buses)
        per_year[is_bus != (options.faults == "buses")] = 0
    if not np.nan_to_num(per_year).any():
        raise no_rates(network.name)
    other = np.c_[buses.fitted_other_fic, buses.fitted_other_dic_h]
    return Rates(
        np.nan_to_num(per_year),
        np.nan_to_num(hours, nan=options.repair_hours),
        other * options.counts_every_failure,
        assumed,
        _fit_notes(network, entered, is_fitted) if is_fitted.any() or other.any() else (),
    )


def branch_km(network: Network) -> Floats:
    """Return each branch's length. In a network with no lengths at all, each line is 1 km."""
    given_km = lengths_km(network)
    return has_impedance(network).astype(np.float64) if given_km is None else given_km


def entered_rates(network: Network) -> Floats:
    """Return each node's rate and repair time from its cells or its conductor type, or NaN."""
    own = np.c_[network.buses.failures_per_year, network.buses.repair_hours]
    return np.r_[own, np.column_stack(branch_failures(network, branch_km(network)))]


def with_fit(network: Network, rates: Floats, other: Floats) -> Network:
    """Put fitted rates and repair times, by node, beside the entered ones, which stay as they are.

    A node whose rate is 0 is not fitted.
    """
    fails, entered, count = rates[:, 0] > 0, entered_rates(network), len(network.buses)
    cells, over = np.where(fails[:, None], rates, np.nan), [""] * len(rates)
    for node in np.flatnonzero(fails).tolist():
        over[node] = fitted_over(entered[node].tolist())

    def filled(table: Elements, rows: slice) -> Elements:
        return replace(
            table,
            fitted_failures_per_year=cells[rows, 0].copy(),
            fitted_repair_hours=cells[rows, 1].copy(),
            fitted_over=tuple(over[rows]),
        )

    buses = replace(
        filled(network.buses, np.s_[:count]),
        fitted_other_fic=other[:, 0].copy(),
        fitted_other_dic_h=other[:, 1].copy(),
    )
    return replace(network, buses=buses, branches=filled(network.branches, np.s_[count:]))


def fitted_over(entered: list[float]) -> str:
    """Return the cell that names the entered rate and repair time for which a fit stands in."""
    return " ".join(filter(None, map(_entry, _ENTRIES, entered)))


def has_fit(network: Network) -> bool:
    """Say whether the network's tables hold an adopted fit."""
    return bool(network.buses.fitted_other_fic.any() or np.isfinite(_fitted_cells(network)).any())


def without_fit(network: Network) -> Network:
    """Return the network with its fitted columns empty."""
    if not has_fit(network):
        return network
    count = len(network.buses)
    return with_fit(network, np.zeros((count + len(network.branches), 2)), np.zeros((count, 2)))


def fitted_note() -> str:
    return tr(
        "Fitted: these rates were made to agree with the record, so that agreement does not "
        "validate them."
    )


def no_rates(name: str) -> NoRatesError:
    flags = " ".join(f"--{key.replace('_', '-')} {value:g}" for key, value in TYPICAL.items())
    text = tr(
        "{network} has no failure rates. Fill in failures_per_year, or assume some. Typical "
        "ones are: {flags}",
        network=name,
        flags=flags,
    )
    return NoRatesError(text)


def _assume(
    network: Network, options: ReliabilityOptions, rate: Floats, hours: Floats
) -> tuple[str, ...]:
    """Fill the gaps in the branches' rates and hours from the options, and say what was assumed."""
    is_transformer, km, assumed = transforms(network), branch_km(network), []
    is_line = ~is_transformer & ~network.inside_source
    if options.line_failures and (bare := is_line & np.isnan(rate) & (km > 0)).any():
        rate[bare], count = options.line_failures * km[bare], number(bare.sum())
        text = tr("Assumed: lines with no rate ({count}) fail {rate} times for each km and year.",
                  count=count, rate=as_typed(options.line_failures))  # fmt: skip
        assumed += [text, *[tr("Assumed: each line is 1 km long.")] * (lengths_km(network) is None)]
    if options.transformer_failures and (bare := is_transformer & np.isnan(rate)).any():
        rate[bare], count = options.transformer_failures, number(bare.sum())
        text = tr("Assumed: transformers with no rate ({count}) fail {rate} times a year.",
                  count=count, rate=as_typed(options.transformer_failures))  # fmt: skip
        assumed.append(text)
    if options.transformer_hours is not None:
        hours[is_transformer & np.isnan(hours)] = options.transformer_hours
    return tuple(assumed)


def _fitted_cells(network: Network) -> Floats:
    tables = network.buses, network.branches
    return np.vstack([np.c_[t.fitted_failures_per_year, t.fitted_repair_hours] for t in tables])


def _entry(name: str, value: float) -> str:
    return "" if np.isnan(value) else f"{name}={value:.5g}"


def _fit_holds(network: Network, entered: Floats) -> Flags:
    """Flag each fitted rate and repair time, unless the user has since entered another one."""
    holds = ~np.isnan(_fitted_cells(network))
    over = (*network.buses.fitted_over, *network.branches.fitted_over)
    for node, at in np.argwhere(holds).tolist():
        then = next((word for word in over[node].split() if word.startswith(_ENTRIES[at])), "")
        holds[node, at] = _entry(_ENTRIES[at], entered[node, at]) in (then, "")
    return holds


def _fit_notes(network: Network, entered: Floats, is_fitted: Flags) -> tuple[str, ...]:
    notes = [fitted_note()]
    if count := int((is_fitted & ~np.isnan(entered)).any(axis=1).sum()):
        text = tr(
            "Elements whose fitted values are used in place of entered ones: {count}. The entered "
            "values stay in the tables.",
            count=number(count),
        )
        notes.append(text)
    if count := int((~is_fitted & ~np.isnan(_fitted_cells(network))).any(axis=1).sum()):
        text = tr(
            "Elements that use a value which was entered after the fit: {count}.",
            count=number(count),
        )
        notes.append(text)
    return tuple(notes)
