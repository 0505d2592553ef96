"""Axes in a mesh, and angles to a target."""
