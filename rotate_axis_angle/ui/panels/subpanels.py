"""The subpanels other than Hinge. Each is something to do with the axis."""

import textwrap

from bpy.types import UILayout, UIList

from ...core.checks import RotationError
from ...core.rotation import rotation_matrix
from ...operators import full_precision, resolve
from ...operators.action_properties import PanelProperties
from ...operators.actions.align import draw_placement
from ...operators.actions.animate import ROTATE_AXIS_ANGLE_OT_animate, draw_timing
from ...operators.actions.copy_around import ROTATE_AXIS_ANGLE_OT_copy_around
from ...operators.actions.place_on_axis import (
    ROTATE_AXIS_ANGLE_OT_origin_to_axis,
    draw_shared_geometry,
)
from ...operators.translation import cause_of, iface_, n_
from ...scene.saved_axes import axis_store
from ...scene.saved_axes.axis_store import RotateAxisAngleSavedAxis
from ...scene.stubs import Context, untyped
from .base import Subpanel

_LETTER_WIDTH = 7
"""Pixels, at a UI scale of 1."""

_MARGIN_LETTERS = 8
_SHORTEST_LINE_LETTERS = 12


class ROTATE_AXIS_ANGLE_PT_align(Subpanel):
    """Aligns the axis to a picked line, an axis of the world or a saved axis."""

    bl_label = "Align"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        draw_placement(layout, values)
        text = iface_("Pick Target")
        layout.operator("rotate_axis_angle.pick_align", text=text, icon="EYEDROPPER")
        column = layout.column(align=True)
        column.use_property_split = False
        column.row(align=True).prop(values, "onto", expand=True)

        row = column.row(align=True)
        saved_name = axis_store.active_name(context.scene)
        if values.onto != "SAVED":
            text = iface_("Align to {target}").format(target=values.onto)
        elif saved_name:
            text = iface_("Align to {target}").format(target=f'"{saved_name}"')
        else:
            text = iface_("Save an Axis First")
            row.enabled = False
        row.operator("rotate_axis_angle.align", text=text, icon="SNAP_NORMAL", translate=False)


class ROTATE_AXIS_ANGLE_PT_copies(Subpanel):
    """Makes copies around the axis. While it is open, the preview shows them."""

    bl_label = "Copies"
    modes = ROTATE_AXIS_ANGLE_OT_copy_around.modes

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        layout.prop(values, "count")
        column = layout.column()
        for name in ("full_turn", "linked", "include_children", "keep_orientation"):
            column.prop(values, name)
        layout.operator("rotate_axis_angle.copy_around", icon="DUPLICATE")


class ROTATE_AXIS_ANGLE_PT_animate(Subpanel):
    """Inserts keyframes for the rotation."""

    bl_label = "Animate"
    modes = ROTATE_AXIS_ANGLE_OT_animate.modes

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        draw_timing(layout, values)
        layout.operator("rotate_axis_angle.animate", icon="KEY_HLT")


class ROTATE_AXIS_ANGLE_PT_place(Subpanel):
    """Puts origins, a bone or the 3D cursor on the axis."""

    bl_label = "Place on Axis"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        if context.active_object and context.active_object.type == "ARMATURE":
            layout.operator("rotate_axis_angle.bone_to_axis", icon="BONE_DATA")
            layout.separator(type="LINE")  # Local Axis does not apply to the bone.
        layout.row().prop(values, "local_axis", expand=True)
        if ROTATE_AXIS_ANGLE_OT_origin_to_axis.modes.include(context):
            layout.operator("rotate_axis_angle.origin_to_axis", icon="OBJECT_ORIGIN")
            draw_shared_geometry(layout, values)
        layout.operator("rotate_axis_angle.cursor_to_axis", icon="CURSOR")


class ROTATE_AXIS_ANGLE_UL_saved_axes(UIList):
    """Lists the saved axes. Those that follow an object have an icon of their own."""

    def draw_item(
        self,
        context: Context,
        layout: UILayout,
        data: object,
        item: RotateAxisAngleSavedAxis,
        icon: int,
        active_data: object,
        active_property: str,
    ) -> None:
        icon_name = untyped("LINKED" if item.anchor else "EMPTY_SINGLE_ARROW")
        layout.prop(item, "name", text="", emboss=False, icon=icon_name)


class ROTATE_AXIS_ANGLE_PT_saved(Subpanel):
    """Saves, recalls and removes axes."""

    bl_label = "Saved Axes"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        store = axis_store.store_of(context.scene)
        row = layout.row()
        row.template_list(
            "ROTATE_AXIS_ANGLE_UL_saved_axes", "", store, "axes", store, "active_index", rows=3
        )
        column = row.column(align=True)
        column.operator("rotate_axis_angle.save_axis", text="", icon="ADD")
        column.operator("rotate_axis_angle.remove_axis", text="", icon="REMOVE")
        if 0 <= store.active_index < len(store.axes):
            layout.prop(store.axes[store.active_index], "anchor", text=iface_("Follow"))
            layout.operator("rotate_axis_angle.recall_axis")


class ROTATE_AXIS_ANGLE_PT_matrix(Subpanel):
    """Shows the rotation's 3x3 matrix."""

    bl_label = "Matrix"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        try:
            angle = full_precision.recall(values, "angle")
            matrix = rotation_matrix(resolve.direction(context, values), angle)
        except RotationError as error:
            _draw_wrapped(context, layout, cause_of(error, n_("These settings give no axis")))
            return
        grid = layout.box().grid_flow(row_major=True, columns=3, even_columns=True, align=True)
        for number in matrix.reshape(-1):
            cell = grid.row()
            cell.alignment = "RIGHT"
            cell.label(text=f"{number:z.4f}")
        layout.operator("rotate_axis_angle.copy_matrix", icon="COPYDOWN")


def _draw_wrapped(context: Context, layout: UILayout, text: str) -> None:
    """Draw the text on as many lines as it needs. A label does not wrap by itself."""
    letter_width = _LETTER_WIDTH * context.preferences.system.ui_scale
    letters = int(context.region.width / letter_width) - _MARGIN_LETTERS
    column = layout.column(align=True)
    for line in textwrap.wrap(text, max(letters, _SHORTEST_LINE_LETTERS)):
        column.label(text=line, translate=False)
