"""The operator that finds the axis from what is selected.

Each function here returns the axis, and a few words about it for the report.
"""

import bmesh
import numpy as np
from bmesh.types import BMFace, BMVert
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.finders.selection.selection_axis import evident_axis
from ...core.vectors import Ints, canonical_direction, determinant, transform_points
from ...scene.geometry.edit_mesh import coordinates
from ...scene.stubs import Context, Status, mesh_of, untyped
from .. import resolve, selection
from ..base import BaseOperator
from ..panel_values import set_axis
from ..translation import tip_


class ROTATE_AXIS_ANGLE_OT_axis_from_selection(BaseOperator):
    """Take the axis from the selected edges, circle, faces, symmetric part, bone or objects"""

    bl_idname = "rotate_axis_angle.axis_from_selection"
    bl_label = "Axis from Selection"
    bl_options = {"UNDO"}

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if selection.objects(context):
            return None
        return tip_("Nothing is selected; select what marks the axis")

    def run(self, context: Context) -> Status:
        match context.mode:
            case "OBJECT":
                axis, description = _axis_of_objects(context)
            case "EDIT_MESH":
                axis, description = _axis_of_meshes(context)
            case "POSE" | "EDIT_ARMATURE":
                axis, description = _axis_of_bone(context)
            case _:
                axis, description = _axis_of_points(context)
        set_axis(context, axis)
        self.report({"INFO"}, f"Axis: {description}")
        return {"FINISHED"}


def _axis_of_objects(context: Context) -> tuple[Axis, str]:
    """Return the local Z of one object, the line through two, or the axis that more suggest."""
    objects = selection.active_last(context)
    origins = selection.points(context, objects)
    if len(objects) == 1:
        local_z = resolve.local_axes(objects)[0, :, 2]
        return Axis(local_z, origins[0]), f'local Z of "{objects[0].name}"'
    if len(objects) > 2:
        return evident_axis(origins, [], noun="origins")
    if (origins[0] == origins[1]).all():
        raise RotationError(
            "The origins of the two objects coincide; select one object, or two that are apart"
        )
    axis = Axis.through(*origins)
    if context.active_object not in objects:  # Then the two have no order.
        axis = Axis(canonical_direction(axis.direction), axis.pivot)
    return axis, f'line through "{objects[0].name}" and "{objects[1].name}"'


def _axis_of_points(context: Context) -> tuple[Axis, str]:
    points = selection.points(context, selection.objects(context))
    return evident_axis(points, [], noun="points")


def _axis_of_bone(context: Context) -> tuple[Axis, str]:
    """Return the line from the head to the tail of the active bone, or of the only selected one."""
    if context.mode == "POSE":
        bones, bone = untyped(context.selected_pose_bones), untyped(context.active_pose_bone)
    else:
        bones, bone = untyped(context.selected_bones), untyped(context.active_bone)
    if not bones:  # Only heads and tails are selected.
        return _axis_of_points(context)
    if bone not in bones:
        if len(bones) > 1:
            raise RotationError("Several bones are selected, and none is active; click one")
        bone = bones[0]
    armature = next(obj for obj in selection.objects(context) if bone.id_data in (obj, obj.data))
    world = np.array(armature.matrix_world, np.float64)
    head, tail = transform_points(world, np.array([bone.head, bone.tail]))
    return Axis.through(head, tail), f'line of the bone "{bone.name}"'


class _MeshSelection:
    """The selected part of a mesh in Edit Mode. Its vertices are numbered from `first_index`."""

    def __init__(self, obj: Object, first_index: int) -> None:
        self._mesh = bmesh.from_edit_mesh(mesh_of(obj))
        history = untyped(self._mesh.select_history)[:]  # Iterating over it fails on some Pythons.
        self.clicked = [each for each in history if isinstance(each, BMVert) and each.select]
        selected = [vertex for vertex in self._mesh.verts if vertex.select]
        vertices = list(dict.fromkeys(self.clicked + selected))
        self._indices = {vertex: first_index + i for i, vertex in enumerate(vertices)}

        world = np.array(obj.matrix_world, np.float64)
        self._is_mirrored = bool(determinant(world[:3, :3]) < 0)
        self.points = transform_points(world, coordinates(vertices).astype(np.float64))

    def polygons(self) -> list[list[int]]:
        faces: list[BMFace] = [face for face in self._mesh.faces if face.select]
        return [self._corners(list(face.verts)) for face in faces]

    def triangles(self) -> list[list[int]]:
        triangles = []
        for loops in self._mesh.calc_loop_triangles():
            if loops[0].face.select:
                triangles.append(self._corners([loop.vert for loop in loops]))
        return triangles

    def _corners(self, vertices: list[BMVert]) -> list[int]:
        indices = [self._indices[vertex] for vertex in vertices]
        if self._is_mirrored:  # Mirroring reverses the winding, but the face still faces outward.
            indices.reverse()
        return indices


def _axis_of_meshes(context: Context) -> tuple[Axis, str]:
    """Return the axis that the selected vertices and faces of all edited meshes suggest."""
    meshes = []
    polygons = []
    vertex_count = 0
    for obj in selection.objects(context):
        mesh = _MeshSelection(obj, vertex_count)
        meshes.append(mesh)
        polygons += mesh.polygons()
        vertex_count += len(mesh.points)

    def triangulate() -> Ints:
        triangles = []
        for mesh in meshes:
            triangles += mesh.triangles()
        return np.array(triangles, np.int64)

    return evident_axis(
        np.concatenate([mesh.points for mesh in meshes]),
        polygons,
        # Blender records the order of the clicks only within one mesh.
        ordered=len(meshes) == 1 and len(meshes[0].clicked) > 1,
        by_face=untyped(context.scene.tool_settings).mesh_select_mode[2],
        triangulate=triangulate,
    )
