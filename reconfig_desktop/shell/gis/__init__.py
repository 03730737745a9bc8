"""The questions about GIS layers, and the memory of their answers."""
