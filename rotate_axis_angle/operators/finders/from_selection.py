"""The axis from what is selected."""

import bmesh
import numpy as np
from bmesh.types import BMesh, BMVert

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.finders.selection.selection_axis import evident_axis
from ...core.vectors import Ints, canonical_direction, determinant, transform_points
from ...scene.geometry.edit_mesh import coordinates
from ...scene.stubs import Context, Status, mesh_of, untyped
from .. import resolve, selection
from ..base import Action, set_axis


class ROTATE_AXIS_ANGLE_OT_axis_from_selection(Action):
    """Take the axis from the selected edges, circle, faces, symmetric part, bone or objects"""

    bl_idname = "rotate_axis_angle.axis_from_selection"
    bl_label = "Rotation Axis from Selection"
    bl_options = {"UNDO"}

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if reason := selection.wrong_mode(context):
            return reason
        if not selection.objects(context):
            return "Nothing is selected; select what marks the axis"
        return None

    def run(self, context: Context) -> Status:
        axis, what = _FINDERS.get(context.mode, _of_points)(context)
        set_axis(context, axis)
        self.report({"INFO"}, f"Axis: {what}")
        return {"FINISHED"}


def _of_objects(context: Context) -> tuple[Axis, str]:
    objects = selection.active_last(context)
    origins = selection.points(context, objects)
    if len(objects) == 1:
        axis = Axis(resolve.local_axes(objects)[0, :, 2], origins[0])
        return axis, f'local Z of "{objects[0].name}"'
    if len(objects) > 2:
        return evident_axis(origins, [], noun="origins")
    if (origins[0] == origins[1]).all():
        raise RotationError("The two objects' origins coincide; select one of them, or two apart")
    axis = Axis.through(*origins)
    if context.active_object not in objects:
        axis = Axis(canonical_direction(axis.direction), axis.pivot)
    return axis, f'line through "{objects[0].name}" and "{objects[1].name}"'


def _of_points(context: Context) -> tuple[Axis, str]:
    points = selection.points(context, selection.objects(context))
    return evident_axis(points, [], noun="points")


def _of_bones(context: Context) -> tuple[Axis, str]:
    """The line from the head to the tail of the active bone, or of the only selected one."""
    posing = context.mode == "POSE"
    bones = untyped(context.selected_pose_bones if posing else context.selected_bones)
    bone = context.active_pose_bone if posing else context.active_bone
    if not bones:
        return _of_points(context)
    if bone not in bones and len(bones) > 1:
        raise RotationError("Several bones are selected, and none is active; click one")
    bone = untyped(bone if bone in bones else bones[0])
    rig = next(obj for obj in selection.objects(context) if bone.id_data in (obj, obj.data))
    head, tail = transform_points(
        np.array(rig.matrix_world, np.float64), np.array([bone.head, bone.tail])
    )
    return Axis.through(head, tail), f'line of the bone "{bone.name}"'


def _of_mesh(context: Context) -> tuple[Axis, str]:
    points, polygons, count, ordered = [], [], 0, False
    numbered: list[tuple[BMesh, dict[BMVert, int], int]] = []
    objects = selection.objects(context)
    for obj in objects:
        bm = bmesh.from_edit_mesh(mesh_of(obj))
        history = untyped(bm.select_history)[:]  # Its iterator fails here on some Pythons.
        clicked = [v for v in history if isinstance(v, BMVert) and v.select]
        ordered = len(objects) == 1 and len(clicked) > 1
        verts = dict.fromkeys([*clicked, *(vert for vert in bm.verts if vert.select)])
        numbers = {vert: count + i for i, vert in enumerate(verts)}
        world = np.array(obj.matrix_world, np.float64)
        # A mirrored object reverses its faces' winding, but not the way they face.
        way = -1 if determinant(world[:3, :3]) < 0 else 1
        polygons += [[numbers[v] for v in face.verts][::way] for face in bm.faces if face.select]
        points.append(transform_points(world, coordinates(list(verts)).astype(np.float64)))
        numbered.append((bm, numbers, way))
        count += len(verts)

    def triangulate() -> Ints:
        return np.array(
            [
                [numbers[loop.vert] for loop in loops[::way]]
                for bm, numbers, way in numbered
                for loops in bm.calc_loop_triangles()
                if loops[0].face.select
            ]
        )

    by_face = untyped(context.tool_settings).mesh_select_mode[2]
    return evident_axis(
        np.concatenate(points), polygons, ordered=ordered, by_face=by_face, triangulate=triangulate
    )


_FINDERS = {
    "OBJECT": _of_objects,
    "EDIT_MESH": _of_mesh,
    "POSE": _of_bones,
    "EDIT_ARMATURE": _of_bones,
}
