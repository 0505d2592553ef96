"""The angle at which a turning body first touches another. Start at `search`."""
