"""How often each element fails, and how long its repair takes.

A *node* is a bus or a branch. Arrays by node hold the buses first, and then the branches.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from core.errors import InputError
from core.network.failures import branch_failures, has_impedance
from core.network.feeders import feeders_in
from core.network.lengths import lengths_km
from core.network.model import Flags, Floats, Network
from core.network.schema import CABLE
from core.network.services import low_voltage_buses
from core.network.tables import Branches, Buses
from core.network.topology import trace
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
        network, notes = _extended(network) if has_fit(network) else (network, ())
        rates = rates_in_use(network, options)
        return replace(rates, fitted=(*rates.fitted, *notes))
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
    fails, entered = rates[:, 0] > 0, entered_rates(network)
    cells, over = np.where(fails[:, None], rates, np.nan), [""] * len(rates)
    km = _line_km(network)
    for node in np.flatnonzero(fails).tolist():
        over[node] = fitted_over(entered[node].tolist(), km[node])
    return _with_cells(network, cells, over, other)


def _with_cells(network: Network, cells: Floats, over: Sequence[str], other: Floats) -> Network:
    count = len(network.buses)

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


def fitted_over(entered: list[float], km: float = 0) -> str:
    """Return the cell that names the entered rate and repair time for which a fit stands in.

    For a line with no entered rate, it names the length that the fitted rate is for.
    """
    length = _entry("km", km) if km and np.isnan(entered[0]) else ""
    return " ".join(filter(None, (*map(_entry, _ENTRIES, entered), length)))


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


def _line_km(network: Network) -> Floats:
    """Return by node the length of a line, or 0."""
    is_line = ~transforms(network) & ~network.inside_source
    return np.r_[np.zeros(len(network.buses)), np.nan_to_num(branch_km(network)) * is_line]


def _extended(network: Network) -> tuple[Network, tuple[str, ...]]:
    """Bring an adopted fit up to date with what has been built since, and say so.

    A fit that started from assumed rates gave one to every line or transformer, so one that has
    none is new. It takes the fitted mean of its like, and a new bus takes that of its like too.
    """
    buses, branches, cells = network.buses, network.branches, _fitted_cells(network)
    over, km = (*buses.fitted_over, *branches.fitted_over), _line_km(network)
    is_bare, is_fitted = np.isnan(entered_rates(network)[:, 0]), ~np.isnan(cells[:, 0])
    changed = 0
    for node in np.flatnonzero(is_bare & is_fitted & (km > 0)).tolist():
        then = re.search(r"\bkm=(\d+\.?\d*(e[-+]\d\d)?)(?!\S)", over[node])
        if then and then[0] != _entry("km", km[node]) and float(then[1]):
            cells[node, 0], changed = cells[node, 0] * km[node] / float(then[1]), changed + 1

    tree, no_buses = trace(network), np.zeros(len(buses), np.int64)
    on = feeders_in(network).of_buses(tree)
    feeder = np.r_[on, np.maximum(on[branches.from_bus], on[branches.to_bus])]
    is_cable = np.r_[no_buses, branches.line_kind == CABLE]
    sums = np.c_[cells[:, 0], np.nan_to_num(cells.prod(axis=1))]
    for size in (km, np.r_[no_buses, transforms(network)]):
        if (known := is_bare & is_fitted & (size > 0)).any():
            fresh = is_bare & ~is_fitted & (size > 0)
            rate, hours = _like(sums, size, known, fresh, is_cable, feeder).T
            cells[fresh, 0], changed = rate * size[fresh], changed + int(fresh.sum())
            is_timed = np.isnan(entered_rates(network)[fresh, 1]) & (hours > 0)
            cells[np.flatnonzero(fresh)[is_timed], 1] = hours[is_timed] / rate[is_timed]

    other = np.c_[buses.fitted_other_fic, buses.fitted_other_dic_h]
    if (known := other[:, 0] > 0).any():
        fresh = ~known & tree.supplied & (buses.customers > 0)
        other[fresh] = _like(other, np.ones(len(on)), known, fresh, low_voltage_buses(network), on)
        changed += int(fresh.sum())
    if not changed:
        return network, ()
    text = tr(
        "Elements that are new or have another length since the fit, and take the fitted values "
        "of their like: {count}.",
        count=number(changed),
    )
    return _with_cells(network, cells, over, other), (text,)


def _like(values: Floats, size: Floats, known: Flags, fresh: Flags, *keys: Any) -> Floats:
    """Return for each fresh row the mean, for each unit of size, of the known rows most like it.

    Those are the rows that share all of its keys, or else as many of the first ones as any does.
    """
    wanted, members = np.unique(np.column_stack(keys)[fresh], axis=0, return_inverse=True)
    means = np.zeros((len(wanted), values.shape[1]))
    for at, cells in enumerate(wanted.tolist()):
        alike = known
        for key, cell in zip(keys, cells, strict=True):
            alike = closer if (closer := alike & (key == cell)).any() else alike
        means[at] = values[alike].sum(axis=0) / size[alike].sum()
    return means[members.ravel()]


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
