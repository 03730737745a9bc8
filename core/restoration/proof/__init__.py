"""A true lower bound on the cost of restoration, from the cone relaxation. See docs/proofs.md."""

from core.restoration.proof.search import Proof, prove

__all__ = ["Proof", "prove"]
