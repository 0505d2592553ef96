"""The geometry of the viewport: projection to pixels, ray casting, and the preview's meshes."""
