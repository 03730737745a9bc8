"""The engine. The names in `__all__` are its whole public Python interface."""
