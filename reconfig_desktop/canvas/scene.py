"""What the diagram shows: plain, immutable data. No Qt."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from core.network.faults import Faults, Isolation
from core.network.model import Flags, Floats, Ints, Network
from core.network.services import low_voltage_buses
from core.network.state import State
from core.network.topology import Topology, trace

if TYPE_CHECKING:
    from core.powerflow.result import Flow

ROUNDING = 1e-6  # A plan may sit exactly on a limit.
NEAR_LIMIT_PCT = 90.0
#: Rows are given as indices or as a mask.
Rows = Sequence[int] | Ints | Flags
Colouring = Literal["feeder", "voltage", "loading", "phase", "heat"]


class Layers(NamedTuple):
    low_voltage: bool = False
    generators: bool = True
    labels: bool = True


class Pin(NamedTuple):
    """A symbol on a bus or a branch. The earlier of two gets the room for its label."""

    symbol: str  # a key of `symbols.SYMBOLS`
    node: int  # among the buses, then the branches
    label: str = ""


@dataclass(frozen=True, eq=False)
class Heat:
    """Values of zero or more to colour by, with NaN for none. `label` carries the unit."""

    label: str
    buses: Floats | None = None
    branches: Floats | None = None
    decimals: int = 0


@dataclass(frozen=True, eq=False)
class Scene:
    """A network as it is to be drawn.

    Dark buses, islands, shed buses and open points all follow from `state`.
    """

    network: Network
    state: State | None = None  # default: normal
    flow: "Flow | None" = None  # if missing, the window solves it when the colouring needs it
    #: With no flow, the window works out the loadings in any colouring, and puts them here.
    wants_loading: bool = False
    known_loading_pct: Floats | None = None
    load_factor: float = 1.0  # for that flow
    at: str | None = None
    v_min: float = 0.0
    v_max: float = np.inf
    lv_min: float = np.inf  # the band at low voltage, where it is wider
    lv_max: float = 0.0
    faults: Faults = Faults()  # noqa: RUF009  It is frozen.
    suspect: Faults = Faults()  # noqa: RUF009  Areas in which a fault has yet to be found.
    work: Faults = Faults()  # noqa: RUF009  Those of `faults` that are planned work.
    isolation: Isolation | None = None  # marks what is taken out
    highlighted: Rows = ()  # branches
    likely: Rows = ()  # branches: the likelier part of a suspect area
    patrolled: Rows = ()  # branches on which a crew is out
    restrung: Rows = ()  # branches that a variant gives another conductor
    #: Only a variant has these lines, which go by their two buses. Each is open at the second.
    new_ties: Sequence[tuple[int, int]] = ()
    pins: Sequence[Pin] = ()
    #: The legend explains these symbols, in place of all that are drawn. That of a moving scene
    #: then keeps its size, and can have those that a tool paints over it.
    legend: Sequence[str] = ()
    # Devices
    tripped: Rows = ()
    changed: Rows = ()  # those that a plan moves: ringed and labelled
    moved: Rows = ()  # those that are away from their normal position: ringed
    next_device: Rows = ()  # that of the next step
    locked: Rows = ()
    failed: Rows = ()
    tagged: Rows = ()
    earthed: Rows = ()  # the buses, then the branches
    made_remote: Rows = ()  # by a variant
    # Buses
    highlighted_buses: Rows = ()
    candidates: Rows = ()
    new_units: Rows = ()
    heat: Heat | None = None
    feeder_colours: Ints | None = None  # by bus, for a part of a network: as in the whole
    caption: str = ""  # a line over the diagram: what it shows, or what to do next

    @cached_property
    def shown_state(self) -> State:
        return self.state or State.normal(self.network)

    @cached_property
    def faulted(self) -> tuple[Flags, Flags]:
        """Return the nodes that are known to be faulted, and those that are only suspect."""
        given, suspect = (
            self.node_mask(f.nodes(self.network)) for f in (self.faults, self.suspect)
        )
        return (given & False, given | suspect) if self.faults.unconfirmed else (given, suspect)

    @cached_property
    def out_buses(self) -> Flags:
        return self.isolation.out_buses if self.isolation else self.bus_mask(())

    @cached_property
    def topology(self) -> Topology:
        sources = self.network.sources.bus
        state = self.shown_state.changed("source_on", self.out_buses[sources], False)
        roots = np.unique(state.roots(self.network))
        return trace(self.network, self.shown_state.closed, roots)

    @cached_property
    def islanded(self) -> Flags:
        return self.topology.supplied & ~np.isin(self.topology.root, self.network.sources.bus)

    @cached_property
    def v_pu(self) -> Floats:
        return self.flow.v_pu if self.flow else np.full(len(self.network.buses), np.nan)

    @cached_property
    def phase_counts(self) -> Ints | int:
        """Return the number of phases of each branch."""
        return self.network.wiring.carried.sum(axis=1) if self.network.per_phase else 3

    @cached_property
    def bad_voltage(self) -> Flags:
        if self.flow is None:
            return self.bus_mask(())
        is_low = low_voltage_buses(self.network)
        least = np.where(is_low, min(self.v_min, self.lv_min), self.v_min) - ROUNDING
        most = np.where(is_low, max(self.v_max, self.lv_max), self.v_max) + ROUNDING
        v_pu = self.flow.phases.judged_pu.T if self.flow.phases else self.v_pu[None]
        return ((v_pu < least) | (v_pu > most)).any(axis=0) & ~self.network.buses.internal

    @cached_property
    def loading_pct(self) -> Floats:
        """Return each branch's loading, with NaN where there is no rating or no flow."""
        if self.flow is None and self.known_loading_pct is not None:
            return self.known_loading_pct
        max_a = self.network.rated_a
        rating = np.where(np.isfinite(max_a) & (max_a > 0), max_a, np.nan)
        return 100 * (self.flow.i_a if self.flow else np.nan) / rating

    def bus_mask(self, rows: Rows) -> Flags:
        return _mask(rows, len(self.network.buses))

    def node_mask(self, rows: Rows) -> Flags:
        return _mask(rows, len(self.network.buses) + len(self.network.branches))

    def branch_mask(self, rows: Rows) -> Flags:
        return _mask(rows, len(self.network.branches))

    def device_mask(self, rows: Rows) -> Flags:
        return _mask(rows, len(self.network.devices))


def _mask(rows: Rows, count: int) -> Flags:
    mask = np.zeros(count, bool)
    if len(rows):
        mask[np.asarray(rows)] = True
    return mask
