"""The compiled restoration search."""
