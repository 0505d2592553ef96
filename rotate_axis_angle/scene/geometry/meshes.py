"""Meshes, which take a path of their own for each mode, for the sake of speed."""

from dataclasses import replace

import bmesh
import numpy as np
from bpy.types import Mesh

from ...core.vectors import Floats
from ..arrays import read_array
from ..journal import Journal
from . import edit_mesh, normals_and_multires
from .base import Geometry, Scope
from .islands import island_centers
from .local_rotation import LocalRotation
from .mesh_arrays import turn_arrays


class Vertices(Geometry):
    data: Mesh
    noun = "mesh"

    def turn(self, turn: LocalRotation, scope: Scope, journal: Journal) -> None:
        obj, mesh = self.obj, self.data
        if mesh.is_editmode:
            if scope.islands:
                turn = turn.about(island_centers(mesh))
            edit_mesh.turn_edit_mesh(obj, turn, scope.selected_only, journal)
            return
        if scope.selected_only:
            chosen = read_array(mesh.vertices, "select", bool) & ~read_array(
                mesh.vertices, "hide", bool
            )
            turn = replace(turn, chosen=chosen)
        if normals_and_multires.needs_care(obj, turn):
            normals_and_multires.turn_with_detail(obj, mesh, turn, journal)
        else:
            turn_arrays(mesh, turn, journal, last_step=scope.last_step)

    def has_selection(self) -> bool:
        return self.data.total_vert_sel > 0

    def selected_points(self) -> Floats:
        return edit_mesh.selected_coordinates(self.obj)

    def selected_segments(self) -> Floats:
        edges = bmesh.from_edit_mesh(self.data).edges
        ends = [vert for edge in edges if edge.select for vert in edge.verts]
        return edit_mesh.coordinates(ends).astype(np.float64)

    def active_point(self) -> Floats | None:
        element = bmesh.from_edit_mesh(self.data).select_history.active
        if element is None:
            return None
        verts = getattr(element, "verts", [element])
        center: Floats = edit_mesh.coordinates(verts).mean(axis=0, dtype=np.float64)
        return center
