"""Orientations as channels, and turns as keys."""
