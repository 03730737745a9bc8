"""A network's loads, outputs and prices through time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.errors import InputError
from core.network.like_days import is_outside, like_period
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.profiles import Period, Profiles, shown
from core.network.state import State
from core.text import tr

#: `--at` takes these in place of a time, for the rows with the most and the least net load.
PEAK, LOW = "peak", "low"


@dataclass(frozen=True, eq=False)
class Demand:
    """The demand at some `rows` of the profiles. Each array is by row, and then by element."""

    network: Network
    rows: Ints
    load_factor: float = 1.0

    @cached_property
    def load_kva(self) -> Complexes:
        buses = self.network.buses
        found = np.empty((len(self.rows), len(buses)), np.complex128)
        found.real = self._factors("p") * buses.p_kw * self.load_factor
        found.imag = self._factors("q") * buses.q_kvar * self.load_factor
        return found

    @cached_property
    def block_kva(self) -> Complexes:
        """Return each bus's demand-response block, which stays the same share of its load."""
        return np.where(self.load_kva.real > 0, self.load_kva * self.network.block_share, 0)

    @cached_property
    def output_factor(self) -> Complexes:
        """Return the factor on each generator's P + jQ. It is real unless Q has its own profile."""
        present_kva, of_p = self.network.generators.present_kva, self._factors("output")
        q_share = 1j * present_kva.imag / np.where(present_kva, present_kva, 1)
        found = of_p + q_share * (self._factors("output_q") - of_p)
        if measured := self.network.measured:
            index = self.network.generators.index
            for name in measured.profile_factors.keys() & index.keys():
                own, now = found[:, index[name]], measured.output_factors[name]
                if then := measured.profile_factors[name]:
                    # A unit that is ahead of its profile at dawn must not pass its peak at noon.
                    scaled, most = now * of_p[:, index[name]] / then, np.fmax(abs(own), abs(now))
                    own[:] = scaled * most / np.fmax(abs(scaled), most + 1e-300)
                own[self.rows == measured.row] = now
        return found

    @cached_property
    def dic_dec(self) -> Floats:
        """Return the factor on the cost of shedding each bus's block, or 0 with no contract."""
        contracts, found = self.network.demand_response, np.zeros(self.load_kva.shape)
        found[:, contracts.bus] = self._factors("price") * contracts.dic_dec
        return found

    def _factors(self, kind: str) -> Floats:
        profiles = self.network.profiles or profiles_of(self.network)
        return profiles.mixed(self.network.profile_weights[kind], self.rows)


def profiles_of(network: Network) -> Profiles:
    if network.profiles is None:
        raise InputError(
            tr("{network} has no profiles, so no time can be chosen.", network=network.name)
        )
    if not len(_used_columns(network)):
        raise InputError(
            tr(
                "No load, generator or contract of {network} names a profile, so no time can be "
                "chosen.",
                network=network.name,
            )
        )
    return network.profiles


def period_of(
    network: Network, at: str, hours: float, ahead_hours: float = 0, like_days: bool = False
) -> Period:
    """Return the period of `hours` from `at`, or raise `InputError` if the data end sooner.

    The period goes on up to `ahead_hours`, as far as the data do.

    With `like_days`, days of the profiles stand for dates that lie outside them.
    """
    profiles = profiles_of(network)
    if (word := at.strip().lower()) in (PEAK, LOW):
        at = profiles.time_text(_extreme_row(network, 1 if word == PEAK else -1, hours))
    if like_days and is_outside(profiles, at):
        whole = ~np.isnan(net_load_kw(network))
        return like_period(profiles, whole, at, max(hours, ahead_hours)).cut(60 * hours)
    period = profiles.period(at, max(hours, ahead_hours), (60 * hours,))
    used = _used_columns(network)
    gaps = np.isnan(profiles.factors[period.rows][:, used])
    count = int(gaps.any(axis=1).argmax()) if gaps.any() else len(period)
    if count and period.edges_minutes[count] >= 60 * hours - 1e-6:
        return period.first(count)
    place, time = profiles.origin, shown(period.time(count))
    if gaps.any():
        name = profiles.names[used[gaps[count].argmax()]]
        cause = tr("the profile '{id}' has a gap at {time}.", id=name, time=time)
    else:
        cause = tr("the profiles end at {time}, before the study does.", time=time)
    raise InputError(f"{place}: {cause}")


def moment_of(
    network: Network, state: State, at: str | None, load_factor: float, like_days: bool = True
) -> tuple[str | None, Complexes, State]:
    """Return the time that `at` names, the loads then, and the state with its outputs then."""
    if at is None:
        if network.output_factor is not None:
            state = state.following(network, network.output_factor)
        return None, network.load_kva * load_factor, state
    period = period_of(network, at, 0, like_days=like_days)
    demand = Demand(network, period.rows[:1], load_factor)
    return period.time(0), demand.load_kva[0], state.following(network, demand.output_factor[0])


def net_load_kw(network: Network) -> Floats:
    """Return all load less all output in each row of the profiles, with NaN in a gap."""
    profiles, weights = profiles_of(network), network.profile_weights
    total = network.buses.p_kw @ weights["p"] - network.generators.p_kw @ weights["output"]
    used = _used_columns(network)
    return np.asarray(profiles.factors[:, used] @ total[used] + total[-1])


def starts_that_last(network: Network, hours: float) -> Flags:
    """Return for each row of the profiles whether the data cover `hours` from there."""
    profiles, whole = profiles_of(network), ~np.isnan(net_load_kw(network))
    if not profiles.daily:
        stops = np.r_[profiles.elapsed[:-1][~whole], profiles.elapsed[-1]]
        starts = profiles.elapsed[:-1]
        whole &= stops[np.searchsorted(stops, starts)] - starts >= 60 * hours
    return whole


def _extreme_row(network: Network, sign: int, hours: float) -> int:
    """Return the row with the most net load, or with the least if `sign` is negative.

    Only rows from which the data cover `hours` are considered, if there are any.
    """
    size = np.where(starts_that_last(network, hours), sign * net_load_kw(network), -np.inf)
    return int(size.argmax())


def _used_columns(network: Network) -> Ints:
    count = len(network.profiles.names) if network.profiles else 0
    used = np.unique(np.concatenate([each.indices for each in network.profile_weights.values()]))
    return used[used < count]
