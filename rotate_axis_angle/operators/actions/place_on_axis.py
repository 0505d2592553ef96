"""The operators that put origins, a bone or the 3D cursor on the axis."""

import numpy as np
from bpy.types import Armature, UILayout

from ...core.vectors import affine, basis_from_z
from ...scene.actions.bone_to_axis import move_bone_to_axis
from ...scene.actions.origin_to_axis import move_origins_to_axis
from ...scene.journal import Journal
from ...scene.stubs import Context, Status, not_none
from ...scene.transforms.bulk_properties import to_mathutils
from .. import modes, resolve, selection
from ..action_properties import LocalAxisProperties, OriginProperties
from ..base import AxisAction
from ..scene_undo import undoable
from ..translation import tip_


class ROTATE_AXIS_ANGLE_OT_origin_to_axis(AxisAction, OriginProperties):
    """Move the origins to the pivot, with a local axis along the axis. Nothing visible moves"""

    bl_idname = "rotate_axis_angle.origin_to_axis"
    bl_label = "Origin to Axis"
    modes = modes.OBJECT

    def apply(self, context: Context) -> Status:
        # Of several objects that share their geometry, the first is preferred for the axis.
        objects = sorted(selection.objects(context), key=lambda obj: obj != context.active_object)
        axis = resolve.single_axis(context, self)
        with Journal() as journal:
            result = move_origins_to_axis(
                objects,
                axis,
                self.local_axis,
                self.make_single_user,
                journal,
                keep_linked=self.keep_linked,
            )
        if result.rotated:
            self.report({"INFO"}, f"The local {self.local_axis} axis now lies along the axis")
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.row().prop(self, "local_axis", expand=True)
        draw_shared_geometry(layout, self)


def draw_shared_geometry(layout: UILayout, values: OriginProperties) -> None:
    """Draw the two ways to treat geometry that several objects use. Make Single User wins."""
    column = layout.column()
    row = column.row()
    row.active = not values.make_single_user
    row.prop(values, "keep_linked")
    column.prop(values, "make_single_user")


class ROTATE_AXIS_ANGLE_OT_cursor_to_axis(AxisAction, LocalAxisProperties):
    """Move the 3D cursor to the pivot and point it along the axis, for use with Blender's tools"""

    bl_idname = "rotate_axis_angle.cursor_to_axis"
    bl_label = "Cursor to Axis"

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        return None  # This needs no selection.

    def apply(self, context: Context) -> Status:
        axis = resolve.single_axis(context, self)
        # The direction is the Z column. Rolling the columns keeps the basis right-handed.
        steps = "XYZ".index(self.local_axis) - "XYZ".index("Z")
        basis = np.roll(basis_from_z(axis.direction), steps, axis=1)
        with undoable(context, self):
            context.scene.cursor.matrix = to_mathutils(affine(basis, axis.pivot))
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        self.draw_axis().row().prop(self, "local_axis", expand=True)


class ROTATE_AXIS_ANGLE_OT_bone_to_axis(AxisAction):
    """Move the active bone onto the axis, so that its Y rotation works as a hinge"""

    bl_idname = "rotate_axis_angle.bone_to_axis"
    bl_label = "Bone to Axis"
    modes = modes.ARMATURE

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if _active_bone_name(context):
            return None
        return tip_("There is no active bone; click one")

    def apply(self, context: Context) -> Status:
        armature = not_none(context.active_object)
        axis = resolve.single_axis(context, self)
        with Journal() as journal:
            result = move_bone_to_axis(armature, _active_bone_name(context), axis, journal)
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        self.draw_axis()


def _active_bone_name(context: Context) -> str:
    """Return the name of the active bone, or "". An armature has one in Object Mode too."""
    data = context.active_object and context.active_object.data
    if not isinstance(data, Armature):
        return ""
    bone = data.edit_bones.active if data.is_editmode else data.bones.active
    if bone is None:
        return ""
    return bone.name
