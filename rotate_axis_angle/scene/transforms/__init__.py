"""Channels, and all that stands between them and the world matrix."""
