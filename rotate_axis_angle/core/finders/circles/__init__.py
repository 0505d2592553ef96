"""Find the circles and arcs that the edges of a mesh follow."""
