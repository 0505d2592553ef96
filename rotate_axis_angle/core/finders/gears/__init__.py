"""Count the teeth of gears about known axes, and find which of them mesh.

The method is explained in docs/contributing/symmetry.md.
"""
