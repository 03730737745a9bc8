"""Fault currents by IEC 60909, and what they ask of the protection."""
