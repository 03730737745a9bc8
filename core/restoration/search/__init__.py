"""The searches for a final state."""
