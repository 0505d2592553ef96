"""Vertices and other points, in Object Mode and in Edit Mode."""
