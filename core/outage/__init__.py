"""The present state, what a fault takes out, and the one judge of a state."""
