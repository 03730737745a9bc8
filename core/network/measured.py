"""What a network with allocated loads knows about the measurements that they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime


@dataclass(frozen=True)
class Compared:
    """A measurement, and what the power flow gives there with the same sign convention."""

    table: str
    id: str
    quantity: str  # "i_a", "p_kw" or "q_kvar"
    phase: str
    measured: float
    before: float | None  # with the loads of the tables or profiles; None if they have no flow
    after: float | None
    used: bool = True

    @property
    def difference(self) -> float | None:
        """Return the computed value less the measured one, with the allocated loads."""
        return None if self.after is None else self.after - self.measured

    @property
    def difference_pct(self) -> float | None:
        if self.difference is None or not self.measured:
            return None
        return 100 * self.difference / abs(self.measured)


@dataclass(frozen=True, eq=False)
class Measured:
    """The snapshot behind a network's loads.

    Elements go by their ids, so it holds for any part or fold of the network too.
    """

    name: str  # of the snapshot's file
    time: datetime | None  # of its data
    rows: tuple[Compared, ...] = ()
    at: str | None = None  # the time of the profiles that the measurements stand for
    row: int = -1  # that time's row of the profiles
    #: This is each generator's output at that moment, divided by that of its table.
    output_factors: Mapping[str, complex] = field(default_factory=dict)
    #: This is each measured generator's profile factor then, or 0 if that says nothing of later
    #: rows.
    profile_factors: Mapping[str, float] = field(default_factory=dict)
