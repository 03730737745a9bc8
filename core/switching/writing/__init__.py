"""Writing a path as the steps, notes and warnings that a control room reads."""
