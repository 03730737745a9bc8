"""What a proof has shown, and for which model."""

from collections.abc import Callable
from typing import NamedTuple

from core.text import money, tr


class ProofOf(NamedTuple):
    """The lower bound that was proved on a `model` other than the one that is studied."""

    model: str
    lower_bound: float
    cost: float  # of the best solution on that model

    def caveat(self, shown: Callable[[float], str] = money) -> str:
        """Return the sentence that tells the reader of a per-phase result what was proved."""
        return tr(
            "The proof is for the balanced equivalent, not for this per-phase result: there the "
            "best found costs {cost}, and nothing can cost less than {bound}.",
            cost=shown(self.cost),
            bound=shown(self.lower_bound),
        )
