"""The operators that run while the dial is dragged."""
