"""Proposed ties and reconductoring: those that remove most dark load for their price."""
