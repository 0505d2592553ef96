"""The closed subpanels under the main one: each is something to do with the axis."""

import textwrap

from bpy.types import UILayout, UIList

from ..core.checks import RotationError
from ..core.rotation import rotation_matrix
from ..operators import full_precision, resolve
from ..operators.action_properties import PanelProperties
from ..operators.actions.align import draw_placement
from ..operators.actions.animate import draw_timing
from ..scene.saved_axes import axis_store
from ..scene.saved_axes.axis_store import RotateAxisAngleSavedAxis
from ..scene.stubs import Context, untyped
from .panels import Subpanel


class ROTATE_AXIS_ANGLE_PT_align(Subpanel):
    bl_label = "Align"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        draw_placement(layout, values)
        layout.operator("rotate_axis_angle.pick_align", text="Pick Target", icon="EYEDROPPER")
        column = layout.column(align=True)
        column.use_property_split = False
        column.row(align=True).prop(values, "onto", expand=True)
        name = values.onto
        if name == "SAVED":
            name = f'"{axis_store.active_name(context.scene)}"'
        text = "Save an Axis First" if name == '""' else f"Align to {name}"
        row = column.row(align=True)
        row.enabled = name != '""'
        row.operator("rotate_axis_angle.align", text=text, icon="SNAP_NORMAL", translate=False)


class ROTATE_AXIS_ANGLE_PT_copies(Subpanel):
    bl_label = "Copies"
    modes = {"OBJECT"}

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        layout.prop(values, "count")
        column = layout.column()
        for name in ("full_turn", "linked", "include_children"):
            column.prop(values, name)
        layout.operator("rotate_axis_angle.copy_around", text="Make Copies", icon="DUPLICATE")


class ROTATE_AXIS_ANGLE_PT_animate(Subpanel):
    bl_label = "Animate"
    modes = {"OBJECT", "POSE"}

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        draw_timing(layout, values)
        layout.operator("rotate_axis_angle.animate", text="Key the Turn", icon="KEY_HLT")


class ROTATE_AXIS_ANGLE_PT_place(Subpanel):
    bl_label = "Place on Axis"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        if context.active_object and context.active_object.type == "ARMATURE":
            layout.operator("rotate_axis_angle.bone_to_axis", icon="BONE_DATA")
            layout.separator(type="LINE")  # The local axis is not the bone's.
        layout.row().prop(values, "local_axis", expand=True)
        if context.mode == "OBJECT":
            layout.operator("rotate_axis_angle.origin_to_axis", icon="OBJECT_ORIGIN")
            layout.prop(values, "make_single_user")
        layout.operator("rotate_axis_angle.cursor_to_axis", icon="CURSOR")


class ROTATE_AXIS_ANGLE_UL_saved_axes(UIList):
    def draw_item(
        self,
        context: Context,
        layout: UILayout,
        store: object,
        item: RotateAxisAngleSavedAxis,
        icon: int,
        owner: object,
        active: str,
    ) -> None:
        kind = untyped("LINKED" if item.anchor else "EMPTY_SINGLE_ARROW")
        layout.prop(item, "name", text="", emboss=False, icon=kind)


class ROTATE_AXIS_ANGLE_PT_saved(Subpanel):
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
            layout.prop(store.axes[store.active_index], "anchor")
            layout.operator("rotate_axis_angle.recall_axis")


class ROTATE_AXIS_ANGLE_PT_matrix(Subpanel):
    bl_label = "Matrix"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        try:
            angle = full_precision.recall(values, "angle")
            matrix = rotation_matrix(resolve.direction(context, values), angle)
        except RotationError as error:
            _draw_wrapped(layout, context, str(error))
            return
        grid = layout.box().grid_flow(row_major=True, columns=3, even_columns=True, align=True)
        for number in (matrix.round(4) + 0.0).reshape(-1):
            cell = grid.row()
            cell.alignment = "RIGHT"
            cell.label(text=f"{number:.4f}")
        layout.operator("rotate_axis_angle.copy_matrix", icon="COPYDOWN")


def _draw_wrapped(layout: UILayout, context: Context, text: str) -> None:
    """Labels do not wrap by themselves."""
    letters = int(context.region.width / (7 * context.preferences.system.ui_scale)) - 8
    column = layout.column(align=True)
    for line in textwrap.wrap(text, max(letters, 12)):
        column.label(text=line, translate=False)
