"""The dial: a gizmo on the axis, which starts an operator when it is dragged."""

import bpy
from bpy.types import GizmoGroup

from ...core.vectors import affine, basis_from_z
from ...operators import modal_display, selection
from ...operators.panel_values import settings
from ...scene.stubs import Context, untyped
from ...scene.transforms.bulk_properties import to_mathutils
from . import preview, shapes
from .colors import palette


class ROTATE_AXIS_ANGLE_GGT_dial(GizmoGroup):
    bl_label = "Rotate Axis Angle"
    bl_space_type = "VIEW_3D"
    bl_region_type = "WINDOW"
    bl_options = {"3D", "PERSISTENT"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        values = settings(context)
        if not (values.show_preview and values.show_dial and preview.is_wanted(context)):
            return False
        return selection.why_empty(context) is None

    def setup(self, context: Context) -> None:
        dial = self.gizmos.new("GIZMO_GT_dial_3d")
        dial.target_set_operator("rotate_axis_angle.dial")
        dial.alpha = 0.6
        dial.alpha_highlight = 1.0
        dial.line_width = 3

    def draw_prepare(self, context: Context) -> None:
        dial = self.gizmos[0]
        axis = preview.axis(context)
        is_picking = modal_display.display is not None and not dial.is_modal
        dial.hide = axis is None or is_picking
        if axis is None or is_picking:
            return
        if dial.is_highlight:
            modal_display.dial_highlights.add(context.region.as_pointer())
        colors = palette(context)
        dial.color = untyped(colors.axis)
        dial.color_highlight = untyped(colors.highlight)
        dial.matrix_basis = to_mathutils(affine(basis_from_z(axis.direction), axis.pivot))
        dial.scale_basis = shapes.DIAL_RADIUS / context.preferences.view.gizmo_size


register, unregister = bpy.utils.register_classes_factory((ROTATE_AXIS_ANGLE_GGT_dial,))
