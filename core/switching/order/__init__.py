"""A switching order as data: its steps, the states that they pass through, and its saved form."""
