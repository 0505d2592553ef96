"""The vertices of a mesh. For speed, Edit Mode and Object Mode each have their own code."""

from dataclasses import replace

import bmesh
import numpy as np
from bpy.types import Mesh

from ...core.vectors import Floats
from ..arrays import read_array
from ..journal import Journal
from . import edit_mesh, normals_and_multires
from .base import Geometry, Scope
from .local_rotation import LocalRotation
from .mesh_arrays import rotate_arrays


class Vertices(Geometry):
    """A mesh's vertices, together with its shape keys, custom normals and sculpted detail."""

    data: Mesh
    noun = "mesh"

    def rotate(self, rotation: LocalRotation, scope: Scope, journal: Journal) -> None:
        mesh = self.data
        if mesh.is_editmode:
            if scope.islands:
                rotation = rotation.about_pivots(edit_mesh.island_centers(mesh))
            edit_mesh.rotate_edit_mesh(self.obj, rotation, scope.selected_only, journal)
            return

        if scope.selected_only:
            selected = read_array(mesh.vertices, "select", bool)
            hidden = read_array(mesh.vertices, "hide", bool)
            rotation = replace(rotation, selection=selected & ~hidden)
        if normals_and_multires.would_bend_detail(self.obj, rotation):
            normals_and_multires.rotate_with_detail(self.obj, mesh, rotation, journal)
        else:
            rotate_arrays(mesh, rotation, journal, last_step=scope.last_step)

    def has_selection(self) -> bool:
        return self.data.total_vert_sel > 0

    def selected_points(self) -> Floats:
        return edit_mesh.selected_coordinates(self.obj)

    def selected_segments(self) -> Floats:
        ends: list[bmesh.types.BMVert] = []
        for edge in bmesh.from_edit_mesh(self.data).edges:
            if edge.select:
                ends.extend(edge.verts)
        return edit_mesh.coordinates(ends).astype(np.float64)

    def active_point(self) -> Floats | None:
        element = bmesh.from_edit_mesh(self.data).select_history.active
        if element is None:
            return None
        verts = getattr(element, "verts", [element])  # It is a face, an edge or one vertex.
        center: Floats = edit_mesh.coordinates(verts).mean(axis=0, dtype=np.float64)
        return center
