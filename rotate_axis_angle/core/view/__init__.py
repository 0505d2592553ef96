"""Rays and pixels."""
