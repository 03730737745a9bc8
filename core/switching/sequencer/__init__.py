"""Finding a path of safe steps between two states."""
