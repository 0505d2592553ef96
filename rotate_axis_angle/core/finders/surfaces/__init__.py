"""The plane or round surface that a triangle is part of. Start at `mesh_features`."""
