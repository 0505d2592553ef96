"""Read and write the Blender data that a caller passes. Nothing here uses the selection or UI."""
