"""The toolbar tool, in every mode where the add-on works."""

import bpy
from bpy.types import UILayout, WorkSpaceTool

from ...operators import modes
from ...operators.finders.tool_hover import TOOL
from ...operators.panel_values import settings
from ...operators.translation import iface_
from ...scene.stubs import Context, current_context, untyped

_DRAG = {"type": "LEFTMOUSE", "value": "CLICK_DRAG"}
_KEYMAP = (
    ("rotate_axis_angle.tool_click", {"type": "LEFTMOUSE", "value": "CLICK"}, None),
    ("view3d.select_box", _DRAG, {"properties": [("mode", "SET")]}),
    ("view3d.select_box", _DRAG | {"shift": True}, {"properties": [("mode", "ADD")]}),
    ("view3d.select_box", _DRAG | {"ctrl": True}, {"properties": [("mode", "SUB")]}),
    ("rotate_axis_angle.tool_hover", {"type": "MOUSEMOVE", "value": "ANY"}, None),
)

_tools: list[type[WorkSpaceTool]] = []


def _draw_settings(context: Context, layout: UILayout, _tool: WorkSpaceTool) -> None:
    values = settings(context)
    row = layout.row(align=True)
    row.operator("rotate_axis_angle.pick_axis", text=iface_("Pick"), icon="EYEDROPPER")
    row.operator("rotate_axis_angle.flip_axis")
    layout.prop(values, "angle")
    layout.prop(values, "slide")
    if context.mode == "OBJECT":
        layout.row(align=True).prop(values, "target", expand=True)
    layout.operator("rotate_axis_angle.rotate", text=iface_("Rotate"))


def _tool_for(mode: str) -> type[WorkSpaceTool]:
    """Return a new class for the tool. Blender needs one for each mode."""

    class Tool(WorkSpaceTool):
        bl_space_type = "VIEW_3D"
        bl_context_mode = mode
        bl_idname = TOOL
        bl_label = "Rotate Axis Angle"
        bl_description = "Click an edge, a face or a hole, then drag the dial or type an angle"
        bl_icon = "ops.transform.tilt"
        bl_keymap = _KEYMAP
        draw_settings = staticmethod(_draw_settings)

    return Tool


def register() -> None:
    # In the background there is no key configuration, and a tool needs one for its keymap.
    if current_context().window_manager.keyconfigs.addon is None:
        return
    toolbars = untyped(bpy.types).VIEW3D_PT_tools_active._tools
    _tools.extend(_tool_for(mode) for mode in modes.SUPPORTED.names if mode in toolbars)
    for tool in _tools:
        bpy.utils.register_tool(tool, separator=True)


def unregister() -> None:
    while _tools:
        bpy.utils.unregister_tool(_tools.pop())
