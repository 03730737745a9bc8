"""What lines and switches cost. Where the planner gives no price, a typical one is assumed."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from core.options import option
from core.text import mark
from core.variants.conductors import Conductor

#: Round figures in no particular currency, which only put changes in a sensible order.
NEW_LINE_PER_KM, RESTRINGING_PER_KM, PER_AMPERE_AND_KM = 60_000.0, 20_000.0, 100.0
MANUAL_SWITCH, REMOTE_CONTROL = 5_000.0, 20_000.0
#: A conductor with no rating is priced as one with this.
USUAL_A = 300.0


class Price(NamedTuple):
    amount: float
    assumed: bool

    def plus(self, other: "Price") -> "Price":
        return Price(self.amount + other.amount, self.assumed or other.assumed)

    def unless(self, own: float | None) -> "Price":
        """Return the planner's own price if there is one, and otherwise this."""
        return self if own is None else Price(own, False)


@dataclass(frozen=True, kw_only=True)
class PriceOptions:
    """A study that prices changes has these among its options."""

    line_price: float | None = option(
        None, mark("Price of a new line"),
        mark("For each km, where the conductor type has no price_per_km."),
        unit="$/km", low=0, high=1e12,
    )  # fmt: skip
    reconductor_price: float | None = option(
        None, mark("Price of reconductoring"),
        mark("For each km, where the conductor type has no price_per_km."),
        unit="$/km", low=0, high=1e12,
    )  # fmt: skip
    switch_price: float | None = option(
        None, mark("Price of a new switch"), mark("Installed, without remote control."),
        unit="$", low=0, high=1e12,
    )  # fmt: skip
    device_price: float | None = option(
        None, mark("Price of remote control"), mark("For one switch, old or new."),
        unit="$", low=0, high=1e12,
    )  # fmt: skip

    def of_line(self, conductor: Conductor, km: float, is_new: bool) -> Price:
        given = self.line_price if is_new else self.reconductor_price
        if not math.isnan(conductor.price_per_km):
            given = conductor.price_per_km
        rating_a = conductor.max_a if math.isfinite(conductor.max_a) else USUAL_A
        typical = (NEW_LINE_PER_KM if is_new else RESTRINGING_PER_KM) + PER_AMPERE_AND_KM * rating_a
        return Price(km * (typical if given is None else given), given is None)

    def of_switch(self, is_new: bool, remote: bool) -> Price:
        price = Price(0.0, False)
        if is_new:
            price = Price(MANUAL_SWITCH, True).unless(self.switch_price)
        if remote:
            price = price.plus(Price(REMOTE_CONTROL, True).unless(self.device_price))
        return price
