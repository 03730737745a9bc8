"""An automation result as JSON-able data and back."""

from collections.abc import Mapping
from typing import Any

from core.network.model import Network
from core.reliability_indices.automation.options import AutomationOptions
from core.reliability_indices.automation.result import AutomationResult, Place, Solution
from core.reliability_indices.result import Indices
from core.reliability_indices.saved import checked, inputs_of


def to_record(result: AutomationResult) -> dict[str, Any]:
    record = {
        key: value for key, value in vars(result).items() if key not in ("network", "options")
    }
    return record | {"inputs": inputs_of(result.network, result.options), "notes": [*result.notes]}


def from_record(
    network: Network, options: AutomationOptions, record: Mapping[str, Any]
) -> AutomationResult:
    def solution(devices: list[str], indices: list[float]) -> Solution:
        rows = [network.devices.index[name] for name in devices]
        return Solution(tuple(network.devices.ids(rows)), Indices(*map(float, indices)))

    def place(branch: str, bus: str, indices: list[float]) -> Place:
        row, at = network.branches.index[branch], network.buses.index[bus]
        return Place(network.branches.id[row], network.buses.id[at], Indices(*map(float, indices)))

    with checked(network, options, record):
        none, *curve = (solution(*each) for each in record["curve"])
        return AutomationResult(
            network,
            options,
            tuple(solution(*each) for each in record["solutions"]),
            (none, *curve),
            tuple(place(*each) for each in record["places"]),
            bool(record["exhaustive"]),
            bool(record["assumed"]),
            tuple(map(str, record["notes"])),
            float(record["seconds"]),
        )
