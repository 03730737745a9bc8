"""From a search's candidates to verified plans."""
