"""The dial on the axis."""

import bpy
from bpy.types import GizmoGroup

from ...core.vectors import affine, basis_from_z
from ...operators import modal_display, selection
from ...operators.base import settings
from ...scene.stubs import Context, untyped
from ...scene.transforms.bulk_properties import to_mathutils
from ..preferences import palette
from . import preview, shapes


class ROTATE_AXIS_ANGLE_GGT_dial(GizmoGroup):
    bl_label = "Rotate Axis Angle Dial"
    bl_space_type = "VIEW_3D"
    bl_region_type = "WINDOW"
    bl_options = {"3D", "PERSISTENT"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        values = settings(context)
        wanted = values.show_preview and values.show_dial and preview.is_wanted(context)
        return bool(wanted and not selection.missing(context))

    def setup(self, context: Context) -> None:
        dial = self.gizmos.new("GIZMO_GT_dial_3d")
        dial.target_set_operator("rotate_axis_angle.dial")
        dial.alpha, dial.alpha_highlight, dial.line_width = 0.6, 1.0, 3

    def draw_prepare(self, context: Context) -> None:
        dial, axis, colors = self.gizmos[0], preview.axis(context), palette(context)
        dial.hide = axis is None or (modal_display.display is not None and not dial.is_modal)
        if dial.is_highlight and not dial.hide:
            modal_display.dial_highlights.add(context.region.as_pointer())
        if axis:
            dial.color, dial.color_highlight = untyped(colors.axis), untyped(colors.highlight)
            dial.matrix_basis = to_mathutils(affine(basis_from_z(axis.direction), axis.pivot))
            dial.scale_basis = shapes.DIAL_RADIUS / context.preferences.view.gizmo_size


register, unregister = bpy.utils.register_classes_factory((ROTATE_AXIS_ANGLE_GGT_dial,))
