"""Incidents as an operator works through them: the present state, orders in hand and the log."""
