"""Duplicate objects, and redirect the references between them."""
