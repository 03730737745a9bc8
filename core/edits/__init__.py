"""Edits to a network's tables: finding them, applying them, and carrying them into newer data."""
