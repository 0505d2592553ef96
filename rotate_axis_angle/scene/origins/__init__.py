"""Helpers of Origin to Axis and Bone to Axis, which move a pivot and nothing else."""
