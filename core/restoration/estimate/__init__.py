"""The simpler network that a search sees."""
