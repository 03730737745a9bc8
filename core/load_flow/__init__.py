"""The `flow` study."""
