"""The options of the automation study."""

from dataclasses import dataclass

from core.options import option
from core.reliability_indices.options import ReliabilityOptions
from core.text import mark


@dataclass(frozen=True, kw_only=True)
class AutomationOptions(ReliabilityOptions):
    units: int = option(
        3, mark("To make remote"), mark("How many manual devices to make remote."), low=1, high=1000
    )
    objective: str = option(
        "saidi", mark("For the least"), mark("The index to bring down."),
        choices={"saidi": mark("SAIDI"), "ens": mark("Energy")},
    )  # fmt: skip
    places: int = option(
        3, mark("New switches"), mark("How many places for one new remote switch to rank."),
        low=0, high=100,
    )  # fmt: skip
    device_price: float | None = option(
        None, mark("Price of a device"), mark("Of making one remote. With it comes the pay-back."),
        unit="$", low=0, high=1e12,
    )  # fmt: skip
    energy_value: float = option(
        5.0, mark("Worth of supply"), mark("What each kWh not supplied costs, for the pay-back."),
        unit="$/kWh", low=0, high=1e9,
    )  # fmt: skip
