"""The rotational symmetry of a whole part. Start at `parts`."""
