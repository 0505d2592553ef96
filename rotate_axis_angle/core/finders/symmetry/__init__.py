"""The rotational symmetry of a whole part. Start reading at `parts`, and then at `search`.

A part's *order* is how many times it repeats in a full turn. The method is explained in
docs/contributing/symmetry.md.
"""
