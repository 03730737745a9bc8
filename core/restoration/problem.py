"""A restoration problem."""

from dataclasses import dataclass

from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage, make_outage
from core.outage.safeguards import Safeguard


@dataclass(frozen=True, eq=False)
class RestorationProblem:
    """`present` is the state to plan from, if not the normal one; `planned` means work."""

    network: Network
    faults: Faults
    present: State | None = None
    planned: bool = False
    safeguards: tuple[Safeguard, ...] = ()
    home: State | None = None  # the state to return to, while other incidents are open

    def outage(self, options: SwitchingOptions) -> Outage:
        network, faults = self.network, self.faults
        outage = make_outage(network, options, faults, self.present, self.planned, self.home)
        return outage.guarded(self.safeguards)
