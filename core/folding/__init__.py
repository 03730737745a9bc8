"""A large per-phase network, made small enough to plan on. `docs/phases.md` has the method."""
