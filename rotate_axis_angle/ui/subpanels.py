"""The closed subpanels under the main one."""

import textwrap
from typing import Any

import bpy
from bpy.types import UILayout, UIList

from ..core.checks import RotationError
from ..core.rotation import rotation_matrix
from ..operators import full_precision, resolve, selection
from ..operators.action_properties import PanelProperties
from ..operators.actions.add_hinge import draw_limits
from ..operators.actions.key_turn import draw_timing
from ..operators.base import settings
from ..scene import saved_axis_store
from ..scene.stubs import Context, present, untyped
from .panels import SidebarPanel
from .viewport import preview


class Subpanel(SidebarPanel):
    bl_parent_id = "ROTATE_AXIS_ANGLE_PT_main"
    bl_options = {"DEFAULT_CLOSED"}


class ROTATE_AXIS_ANGLE_PT_copies(Subpanel):
    bl_label = "Copies"

    def draw_header(self, context: Context) -> None:
        # Blender draws the body next only if it is open, and has no other way to say so.
        preview.note_copies_panel(context, is_open=False)

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        preview.note_copies_panel(context, is_open=True)
        layout.prop(values, "count")
        column = layout.column()
        column.prop(values, "full_turn")
        column.prop(values, "linked")
        layout.operator("rotate_axis_angle.copy_around", text="Make Copies", icon="DUPLICATE")


class ROTATE_AXIS_ANGLE_PT_animate(Subpanel):
    bl_label = "Animate"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        draw_timing(layout, values)
        layout.operator("rotate_axis_angle.animate", text="Key the Turn", icon="KEY_HLT")


class ROTATE_AXIS_ANGLE_PT_hinge(Subpanel):
    bl_label = "Hinge"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        draw_limits(layout, values)
        layout.operator("rotate_axis_angle.add_hinge", icon="EMPTY_SINGLE_ARROW")


class ROTATE_AXIS_ANGLE_PT_poses(Subpanel):
    bl_label = "Axis from Two Poses"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        if context.mode == "OBJECT" and len(selection.objects(context)) == 2:
            column = layout.column(align=True)
            for word, obj in zip(("From", "To"), selection.active_last(context), strict=True):
                column.label(text=f"{word}: {obj.name}", translate=False)
        else:
            _draw_wrapped(layout, context, "Select a part, then a copy of it in its other position")
        layout.operator("rotate_axis_angle.axis_from_poses", text="Find Axis and Angle")


class ROTATE_AXIS_ANGLE_UL_saved_axes(UIList):
    def draw_item(
        self,
        context: Context,
        layout: UILayout,
        data: Any,
        item: Any,
        icon: int,
        owner: Any,
        active: str,
    ) -> None:
        kind = untyped("LINKED" if item.anchor else "EMPTY_SINGLE_ARROW")
        layout.prop(item, "name", text="", emboss=False, icon=kind)


class ROTATE_AXIS_ANGLE_PT_saved(Subpanel):
    bl_label = "Saved Axes"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        store = saved_axis_store.store_of(context.scene)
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


class ROTATE_AXIS_ANGLE_PT_preview(Subpanel):
    bl_label = "Preview"

    def draw_header(self, context: Context) -> None:
        layout = present(self.layout)
        layout.prop(settings(context), "show_preview", text="")

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        layout.active = values.show_preview
        layout.prop(values, "show_dial")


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


register, unregister = bpy.utils.register_classes_factory(
    (
        ROTATE_AXIS_ANGLE_UL_saved_axes,
        ROTATE_AXIS_ANGLE_PT_copies,
        ROTATE_AXIS_ANGLE_PT_animate,
        ROTATE_AXIS_ANGLE_PT_hinge,
        ROTATE_AXIS_ANGLE_PT_poses,
        ROTATE_AXIS_ANGLE_PT_saved,
        ROTATE_AXIS_ANGLE_PT_preview,
        ROTATE_AXIS_ANGLE_PT_matrix,
    )
)
