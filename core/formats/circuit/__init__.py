"""What the per-phase importers share: elements in no program's terms, and their rows."""
