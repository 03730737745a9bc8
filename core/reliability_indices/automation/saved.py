"""Turns an automation result into a record for a study file, and reads it back."""

from core.codec import Record, decode
from core.network.model import Network
from core.reliability_indices.automation.options import AutomationOptions
from core.reliability_indices.automation.result import AutomationResult
from core.reliability_indices.saved import checked, to_record

__all__ = ["from_record", "to_record"]


def from_record(network: Network, options: AutomationOptions, record: Record) -> AutomationResult:
    with checked(network, options, record):
        result = decode(AutomationResult, record, network=network, options=options)
        chosen = {name for each in (*result.solutions, *result.curve) for name in each.devices}
        is_known = (
            each.branch in network.branches.index and each.bus in network.buses.index
            for each in result.places
        )
        if not (result.curve and chosen <= network.devices.index.keys() and all(is_known)):
            raise ValueError
        return result
