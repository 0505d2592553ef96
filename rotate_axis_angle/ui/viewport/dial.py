"""The dials: gizmos that start an operator when they are dragged.

One lies on the panel's axis and rotates the selection. The other lies on the hinge of the selected
part and swings that hinge.
"""

import bpy
from bpy.types import Gizmo, GizmoGroup

from ...core.axis import Axis
from ...core.vectors import affine, basis_from_z
from ...operators import modal_display, selection
from ...operators.panel_values import settings
from ...scene.stubs import Context, untyped
from ...scene.transforms.bulk_properties import to_mathutils
from . import dial_axes, preview, shapes
from .colors import palette
from .painter import Color


class ROTATE_AXIS_ANGLE_GGT_dial(GizmoGroup):
    """Holds both dials. The module `dial_axes` decides which of them show."""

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
        for operator in ("rotate_axis_angle.dial", "rotate_axis_angle.swing_hinge"):
            dial = self.gizmos.new("GIZMO_GT_dial_3d")
            dial.target_set_operator(operator)
            dial.alpha = 0.6
            dial.alpha_highlight = 1.0
            dial.line_width = 3

    def draw_prepare(self, context: Context) -> None:
        selection_dial, hinge_dial = self.gizmos
        axes = dial_axes.of(context)
        colors = palette(context)
        _update(context, selection_dial, axes.selection, colors.axis)
        _update(context, hinge_dial, axes.hinge, colors.ghost)


def _update(context: Context, dial: Gizmo, axis: Axis | None, color: Color) -> None:
    """Put the dial on the axis. Hide it if there is none, or while another operator runs."""
    if dial.is_modal:
        return
    dial.hide = axis is None or modal_display.display is not None
    if axis is None or dial.hide:
        return
    if dial.is_highlight:
        modal_display.dial_highlights.add(context.region.as_pointer())
    dial.color = untyped(color)
    dial.color_highlight = untyped(palette(context).highlight)
    dial.matrix_basis = to_mathutils(affine(basis_from_z(axis.direction), axis.pivot))
    dial.scale_basis = shapes.DIAL_RADIUS / context.preferences.view.gizmo_size


register, unregister = bpy.utils.register_classes_factory((ROTATE_AXIS_ANGLE_GGT_dial,))
