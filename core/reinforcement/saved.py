"""Proposals as data for a study file, and back."""

from typing import Any

from core.codec import Record, decode, encode, refusing
from core.network.model import Network
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.result import Proposal, ReinforcementResult
from core.text import tr
from core.variants.saved import change_from, change_record, inputs_digest

_LISTS = ("proposals", "programme")


def to_record(result: ReinforcementResult) -> dict[str, Any]:
    def record(each: Proposal) -> dict[str, Any]:
        changes = list(map(change_record, each.changes))
        return dict(encode(each, without=("changes",)), changes=changes)

    return dict(
        encode(result, without=("network", "options", *_LISTS)),
        inputs=inputs_digest(result.network, result.options),
        **{name: list(map(record, getattr(result, name))) for name in _LISTS},
    )


def from_record(
    network: Network, options: ReinforcementOptions, record: Record
) -> ReinforcementResult:
    """Raise `InputError` if the record is damaged, or was made from other inputs."""

    def proposal(saved: Record) -> Proposal:
        return decode(Proposal, saved, changes=tuple(map(change_from, saved["changes"])))

    with refusing(tr("The saved result does not fit this network. Run it again.")):
        if record["inputs"] != inputs_digest(network, options):
            raise ValueError
        lists = {name: tuple(map(proposal, record[name])) for name in _LISTS}
        result = decode(ReinforcementResult, record, network=network, options=options, **lists)
        result.to_json()  # This reads every value, so that a wrong one is met here.
        return result
