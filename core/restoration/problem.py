"""A restoration problem."""

from dataclasses import dataclass

from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.switching.incident import Incident, make_incident
from core.switching.options import SwitchingOptions
from core.switching.safeguards import Safeguard


@dataclass(frozen=True, eq=False)
class RestorationProblem:
    """`present` is the state to plan from, if not the normal one; `planned` means work."""

    network: Network
    faults: Faults
    present: State | None = None
    planned: bool = False
    safeguards: tuple[Safeguard, ...] = ()

    def incident(self, options: SwitchingOptions) -> Incident:
        incident = make_incident(self.network, options, self.faults, self.present, self.planned)
        return incident.guarded(self.safeguards)
