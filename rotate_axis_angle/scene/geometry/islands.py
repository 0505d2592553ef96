"""The connected parts of an Edit Mode selection, which Individual Origins turns separately."""

import bmesh
import numpy as np
from bpy.types import Mesh

from ...core.mesh.connectivity import components
from ...core.vectors import Bools, Floats, Ints, Singles
from .edit_mesh import chosen_vertices, coordinates


def centers(points: Singles, edges: Ints, chosen: Bools) -> Floats:
    """For each point, the median of the chosen points that the edges (m, 2) connect it to."""
    labels = components(len(points), edges[chosen[edges].all(axis=1)])
    sums = [np.bincount(labels, column) for column in points.T]
    medians: Floats = np.stack(sums, axis=-1)[labels] / np.bincount(labels)[labels, None]
    return medians


def island_centers(mesh: Mesh) -> Floats:
    """For each vertex, the median of its part, in the mesh's space."""
    bm = bmesh.from_edit_mesh(mesh)
    bm.verts.index_update()
    edges = np.array([[v.index for v in edge.verts] for edge in bm.edges], np.intp).reshape(-1, 2)
    return centers(coordinates(list(bm.verts)), edges, chosen_vertices(mesh))
