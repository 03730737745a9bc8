"""The engine of Reconfig. The names in `__all__` are its whole public Python interface.

    network = core.load_network("sections-53")
    result = core.restore(network, fault_bus="3")
    result.recommended.steps

Each study is a function with the name of its subcommand, and each flag is a keyword. A name is
imported when it is first used, so that importing `core` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from core.errors import InputError, KeywordError, ReconfigError
from core.monitor import Monitor, Progress

if TYPE_CHECKING:
    from core.api.changing import network_from_tables
    from core.api.networks import keep_edits, load_network, save_network
    from core.api.operating import flow, locate, restore, storm, windows
    from core.api.planning import automate, check, place_dg, reconfigure, reliability, screen
    from core.api.preparing import book, drill
    from core.api.reinforcing import compare, reinforce
    from core.api.results.book import BookResult, UtilityBookResult
    from core.api.results.check import CheckResult
    from core.api.results.compare import CompareResult
    from core.api.results.drill import DrillResult
    from core.api.results.flow import FlowResult
    from core.api.results.locate import LocateResult
    from core.api.results.losses import PlaceDgResult, ReconfigureResult
    from core.api.results.reinforce import ReinforceResult
    from core.api.results.reliability import AutomateResult, ReliabilityResult
    from core.api.results.restore import Plan, RestoreResult
    from core.api.results.result import Result
    from core.api.results.screen import ScreenResult
    from core.api.results.step import Step
    from core.api.results.storm import StormResult
    from core.api.results.update import UpdateResult
    from core.api.results.utility import UtilityReliabilityResult, UtilityScreenResult
    from core.api.results.windows import WindowsResult
    from core.network.diagram import Diagram
    from core.network.model import Network
    from core.variants.changes import NewTie, Reconductor, RemoteSwitch, Variant

#: By module of `core`: the public names that it holds.
_HOMES = {
    "api.changing": "network_from_tables",
    "api.networks": "keep_edits load_network save_network",
    "api.operating": "flow locate restore storm windows",
    "api.planning": "automate check place_dg reconfigure reliability screen",
    "api.preparing": "book drill",
    "api.reinforcing": "compare reinforce",
    "api.results.reinforce": "ReinforceResult",
    "api.results.update": "UpdateResult",
    "api.results.compare": "CompareResult",
    "variants.changes": "NewTie Reconductor RemoteSwitch Variant",
    "api.results.book": "BookResult UtilityBookResult",
    "api.results.check": "CheckResult",
    "api.results.drill": "DrillResult",
    "api.results.flow": "FlowResult",
    "api.results.locate": "LocateResult",
    "api.results.losses": "PlaceDgResult ReconfigureResult",
    "api.results.reliability": "AutomateResult ReliabilityResult",
    "api.results.restore": "Plan RestoreResult",
    "api.results.result": "Result",
    "api.results.screen": "ScreenResult",
    "api.results.storm": "StormResult",
    "api.results.utility": "UtilityReliabilityResult UtilityScreenResult",
    "api.results.windows": "WindowsResult",
    "network.diagram": "Diagram",
    "network.model": "Network",
    "api.results.step": "Step",
}
__all__ = [
    "AutomateResult",
    "BookResult",
    "CheckResult",
    "CompareResult",
    "Diagram",
    "DrillResult",
    "FlowResult",
    "InputError",
    "KeywordError",
    "LocateResult",
    "Monitor",
    "Network",
    "NewTie",
    "PlaceDgResult",
    "Plan",
    "Progress",
    "Reconductor",
    "ReconfigError",
    "ReconfigureResult",
    "ReinforceResult",
    "ReliabilityResult",
    "RemoteSwitch",
    "RestoreResult",
    "Result",
    "ScreenResult",
    "Step",
    "StormResult",
    "UpdateResult",
    "UtilityBookResult",
    "UtilityReliabilityResult",
    "UtilityScreenResult",
    "Variant",
    "WindowsResult",
    "automate",
    "book",
    "check",
    "compare",
    "drill",
    "flow",
    "keep_edits",
    "load_network",
    "locate",
    "network_from_tables",
    "place_dg",
    "reconfigure",
    "reinforce",
    "reliability",
    "restore",
    "save_network",
    "screen",
    "storm",
    "windows",
]


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # A type checker would let every misspelt name pass.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"core.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'core' has no attribute {name!r}")
