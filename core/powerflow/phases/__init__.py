"""The per-phase power flow: a nodal model in volts and amperes, with its controls."""
