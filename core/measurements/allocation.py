"""The loads and outputs that agree with a snapshot, by ids."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from core.codec import Record, decode, encode, refusing
from core.measurements.applied import applied_network
from core.measurements.loading import Group, Loading
from core.measurements.moment import covered
from core.measurements.snapshot import Unused
from core.network.measured import Compared, Measured
from core.network.model import Network
from core.network.state import State
from core.options import StudyOptions
from core.text import tr


@dataclass(frozen=True, eq=False)
class Allocation:
    """It outlasts edits of the network: ids that the network no longer has are passed over."""

    name: str  # of the snapshot's file
    time: datetime | None  # of its data
    at: str | None = None  # the time of the profiles that it stands for
    groups: tuple[Group, ...] = ()
    outputs: Mapping[str, complex] = field(default_factory=dict)  # kW + j kvar, by generator
    rows: tuple[Compared, ...] = ()
    unused: tuple[Unused, ...] = ()
    notes: tuple[str, ...] = ()

    def applied(self, network: Network) -> Network:
        """The same network with the allocated loads. Every `State` of the one holds on the other.

        Repeated calls give the same object, and so does a call with what it gave.
        """
        if network.measured is None:
            return _applied(self, network)
        known = network.measured
        if (known.name, known.time, known.rows) != (self.name, self.time, self.rows):
            raise ValueError("The loads of this network were allocated from another snapshot.")
        return network

    def running(self, network: Network, state: State) -> State:
        """Return the state in which each measured generator gives what was measured.

        It differs only where a unit runs that the state has stopped or set to another output, or
        that its table gives no output. Like a switch's position, that is news about the state.
        """
        return running(network, state, self.outputs)

    def to_json(self) -> dict[str, Any]:
        rows = [encode(vars(row) | {"difference": row.difference}) for row in self.rows]
        return encode(replace(self, rows=())) | {"rows": rows}

    @classmethod
    def from_json(cls, data: Record) -> "Allocation":
        with refusing(tr("The saved measurements are damaged.")):
            time = None if data["time"] is None else datetime.fromisoformat(data["time"])
            found = decode(cls, data, time=time, groups=decode(tuple[Group, ...], data["groups"]))
            factors = [each for group in found.groups for each in (group.scale, group.reactive)]
            numbers = [*chain.from_iterable(factors), *found.outputs.values()]
            if set(map(len, factors)) - {1, 3} or not np.isfinite(numbers).all():
                raise ValueError("A factor or an output is out of range.")
        return found


def running(network: Network, state: State, outputs: Mapping[str, complex]) -> State:
    """See `Allocation.running`."""
    units, output_kva = network.generators, state.output_kva.copy()
    table_kva = units.present_kva
    for name, kva in outputs.items():
        unit = units.index.get(name)
        if unit is None or state.forming[unit]:
            continue
        if not table_kva[unit] or output_kva[unit] not in (0, table_kva[unit]):
            output_kva[unit] = kva
        elif kva:
            output_kva[unit] = table_kva[unit]
    is_same = np.array_equal(output_kva, state.output_kva)
    return state if is_same else replace(state, output_kva=output_kva)


@lru_cache(maxsize=4)  # What is worked out for a network is kept by its identity.
def _applied(allocation: Allocation, network: Network) -> Network:
    at = covered(network, allocation.at)
    groups = allocation.groups
    if allocation.at and not at:  # The profiles that these factors multiply are gone.
        groups = tuple(_on_tables(network, group) for group in groups)
    usual = StudyOptions.for_network(network).load_factor  # Every study multiplies by it.
    if usual not in (0, 1):
        groups = tuple(_times(group, 1 / usual) for group in groups)
    measured = Measured(allocation.name, allocation.time, allocation.rows, at)
    return applied_network(Loading(network, at), groups, allocation.outputs, measured)


def _on_tables(network: Network, group: Group) -> Group:
    """The group that draws as much from the tables' loads."""
    index = network.buses.index
    table_kw = network.buses.p_kw[[index[name] for name in group.buses if name in index]].sum()
    if group.basis != "profiles" or table_kw <= 0:
        return group
    return replace(_times(group, group.before_kw / table_kw), basis="tables")


def _times(group: Group, factor: float) -> Group:
    scale, reactive = np.array([group.scale, group.reactive]) * factor
    return replace(group, scale=tuple(scale), reactive=tuple(reactive))
