"""A restoration problem."""

from dataclasses import dataclass, field

from core.network.faults import Faults
from core.network.model import Network
from core.outage.make import make_outage
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage
from core.outage.present import Present


@dataclass(frozen=True, eq=False)
class RestorationProblem:
    """The present state and its faults.

    With `planned`, those are the places to take out for work.
    """

    present: Present
    faults: Faults
    planned: bool = False
    #: A test close energises these suspect places. The `faults` are then what stays dead.
    tested: Faults = field(default_factory=Faults)

    @property
    def network(self) -> Network:
        return self.present.network

    def outage(self, options: SwitchingOptions) -> Outage:
        return make_outage(self.present, options, self.faults, self.planned)
