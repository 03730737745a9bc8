"""Named alternatives to a network: their changes, their prices and their comparison."""
