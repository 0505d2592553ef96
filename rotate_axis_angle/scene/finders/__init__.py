"""Axes and angles from what is in the scene."""
