"""Operators that put an axis or an angle into the panel."""
