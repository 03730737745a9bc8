"""What a proof has shown, and for which model."""

from typing import NamedTuple

from core.text import money, tr


class ProofOf(NamedTuple):
    model: str
    lower_bound: float
    cost: float  # of the best solution on that model

    @property
    def caveat(self) -> str:
        """For a result on the other model."""
        return tr(
            "The proof is for the balanced equivalent, not for this per-phase result: there the "
            "best found costs {cost}, and nothing can cost less than {bound}.",
            cost=money(self.cost),
            bound=money(self.lower_bound),
        )
