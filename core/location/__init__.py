"""Where a fault can be, from what a relay and the fault indicators saw."""
