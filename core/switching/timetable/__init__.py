"""When each step happens, and who takes it."""
