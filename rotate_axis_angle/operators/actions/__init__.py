"""Operators that use the axis on the selection."""
