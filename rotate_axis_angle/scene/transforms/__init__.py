"""Transform channels, and the parents, constraints and hinges that make world matrices of them.

`hierarchy` explains the terms that this folder uses, and `channel_solver` explains the method.
"""
