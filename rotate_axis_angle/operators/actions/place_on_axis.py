"""Put origins, a bone or the 3D cursor on the axis."""

import numpy as np
from bpy.types import Armature

from ...core.vectors import affine, basis_from_z
from ...scene.actions.bone_to_axis import move_bone_to_axis
from ...scene.actions.origin_to_axis import move_origins_to_axis
from ...scene.journal import Journal
from ...scene.stubs import Context, Status, not_none
from ...scene.transforms.bulk_properties import to_mathutils
from .. import resolve, selection
from ..action_properties import LocalAxisProperties
from ..base import AxisAction, ObjectAction
from ..properties import make_single_user_property
from ..scene_undo import undoable


class ROTATE_AXIS_ANGLE_OT_origin_to_axis(ObjectAction, LocalAxisProperties):
    """Put the objects' origins on the pivot and a local axis along the line, moving nothing else"""

    bl_idname = "rotate_axis_angle.origin_to_axis"
    bl_label = "Origin to Axis"

    make_single_user: make_single_user_property()

    def apply(self, context: Context) -> Status:
        objects, axis = selection.objects(context), resolve.single_axis(context, self)
        with Journal() as journal:
            result = move_origins_to_axis(
                objects, axis, self.local_axis, self.make_single_user, journal
            )
        if result.rotated:
            self.report({"INFO"}, f"The {self.local_axis} rotation now turns about the axis")
        return self.conclude(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.row().prop(self, "local_axis", expand=True)
        layout.prop(self, "make_single_user")


class ROTATE_AXIS_ANGLE_OT_cursor_to_axis(AxisAction, LocalAxisProperties):
    """Put the 3D cursor on the pivot and along the line, for Blender's Cursor orientation"""

    bl_idname = "rotate_axis_angle.cursor_to_axis"
    bl_label = "Cursor to Axis"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return selection.wrong_mode(context)

    def apply(self, context: Context) -> Status:
        axis = resolve.single_axis(context, self)
        frame = np.roll(basis_from_z(axis.direction), "XYZ".index(self.local_axis) - 2, axis=1)
        with undoable(context, self):
            context.scene.cursor.matrix = to_mathutils(affine(frame, axis.pivot))
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        self.draw_axis().row().prop(self, "local_axis", expand=True)


class ROTATE_AXIS_ANGLE_OT_bone_to_axis(AxisAction):
    """Put the active bone's head on the pivot and its Y along the line, so that it is the hinge"""

    bl_idname = "rotate_axis_angle.bone_to_axis"
    bl_label = "Bone to Axis"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None if _active_bone(context) else "There is no active bone; click one"

    def apply(self, context: Context) -> Status:
        rig, axis = not_none(context.active_object), resolve.single_axis(context, self)
        with Journal() as journal:
            return self.conclude(move_bone_to_axis(rig, _active_bone(context), axis, journal))

    def draw(self, context: Context) -> None:
        self.draw_axis()


def _active_bone(context: Context) -> str:
    """Its name. An armature has one in Object Mode too."""
    data = context.active_object and context.active_object.data
    if not isinstance(data, Armature):
        return ""
    bone = data.edit_bones.active if data.is_editmode else data.bones.active
    return bone.name if bone else ""
