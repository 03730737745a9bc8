"""What each study returns: its engine's result, with tables, text, exports and a diagram."""
