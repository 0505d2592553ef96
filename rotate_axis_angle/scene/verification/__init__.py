"""Compare what an action expects with what Blender evaluates."""
