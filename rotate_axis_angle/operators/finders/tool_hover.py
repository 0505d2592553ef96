"""The toolbar tool's hover and click. Whatever they do not want goes on to Blender's selecting."""

import math

import bpy
from bpy.props import BoolProperty
from bpy.types import Event, Operator, Timer

from ...core.checks import RotationError
from ...scene.finders.snapping import Pick
from ...scene.stubs import Context, Status, untyped
from .. import modal_display, number_input, selection
from ..base import set_axis
from ..properties import HIDDEN
from .axis_hover import axis_under, caption
from .jobs import Brief, Jobs, Pending, keep_timer
from .viewports import Viewports, over_navigation_gizmo

TOOL = "rotate_axis_angle.tool"
_NEAR_THE_CLICK = 40
"""Pixels."""

_viewports, _jobs = Viewports(), Jobs()


def forget(outcomes: bool = True) -> None:
    """The scene has changed. Unless its objects have, the `outcomes` of long work still hold."""
    global _viewports, _jobs
    _viewports, _jobs = Viewports(), Jobs() if outcomes else _jobs


def tool_is_active(context: Context) -> bool:
    tool = context.workspace and untyped(context.workspace.tools).from_space_view3d_mode(
        context.mode
    )
    return bool(tool and tool.idname == TOOL)


def _pick(context: Context, event: Event) -> Pick | None:
    """What a click would take. With nothing to turn yet, a click selects. May raise `Pending`."""
    if selection.missing(context) or modal_display.over_dial or _over_controls(context, event):
        return None
    if not (pointer := _viewports.pointer(context, event)):
        return None
    try:
        pick = axis_under(pointer, _jobs)
        return pick if pick is None or pick.axis else axis_under(pointer, _jobs, surfaces_only=True)
    except RotationError:
        return None


def _over_controls(context: Context, event: Event) -> bool:
    kinds = {region.type for region in context.area.regions if modal_display.is_over(region, event)}
    return kinds != {"WINDOW"} or over_navigation_gizmo(context, event)


class ROTATE_AXIS_ANGLE_OT_tool_hover(Operator):
    """Show the axis under the pointer"""

    bl_idname = "rotate_axis_angle.tool_hover"
    bl_label = "Show Axis"
    bl_options = {"INTERNAL"}

    after_click: BoolProperty(
        description="A number that is typed next is the angle", options=HIDDEN
    )

    # It is modal only to see the pointer leave, and ends at anything but a move.
    def invoke(self, context: Context, event: Event) -> Status:
        running = [op for op in context.window.modal_operators if isinstance(op, type(self))]
        self._timer: Timer | None = None
        self._start = event.mouse_x, event.mouse_y
        if running or not (self._show(context, event) or self.after_click):
            return {"PASS_THROUGH"}
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL", "PASS_THROUGH"}

    def modal(self, context: Context, event: Event) -> Status:
        if event.type == "TIMER" and self._timer:
            _jobs.advance()
        elif event.type.startswith(("TIMER", "INBETWEEN")) or event.value == "RELEASE":
            return {"PASS_THROUGH"}
        elif event.type != "MOUSEMOVE":
            self.cancel(context)
            if self.after_click and (typed := number_input.edited("", event)):
                untyped(bpy.ops).rotate_axis_angle.dial("INVOKE_DEFAULT", True, typed=typed)
                return {"CANCELLED"}
            self.after_click = False
            # Blender drops a gizmo's highlight when a modal operator ends, and the press with it.
            return {"PASS_THROUGH"} if modal_display.over_dial else {"CANCELLED", "PASS_THROUGH"}
        # Once the pointer is elsewhere, the digits are Blender's again.
        away = math.dist(self._start, (event.mouse_x, event.mouse_y))
        self.after_click &= away < _NEAR_THE_CLICK * modal_display.ui_scale(context)
        if context.area and (self._show(context, event) or self.after_click):
            return {"PASS_THROUGH"}
        self.cancel(context)
        return {"CANCELLED", "PASS_THROUGH"}

    def cancel(self, context: Context) -> None:
        self._set(context, None, working=False)

    def _show(self, context: Context, event: Event) -> bool:
        shown, working = None, False
        try:
            if pick := _pick(context, event):
                shown = modal_display.Display([pick], new_axis=True, caption=caption(context, pick))
        except Brief:
            self._timer = keep_timer(context, self._timer, True)
            return True
        except Pending as pending:
            shown, working = modal_display.Display(caption=str(pending)), True
        if shown:
            shown.pointer = (event.mouse_x, event.mouse_y)
        self._set(context, shown, working)
        return shown is not None

    def _set(self, context: Context, shown: modal_display.Display | None, working: bool) -> None:
        if shown or modal_display.hover:
            modal_display.redraw(context)
        modal_display.hover = shown
        self._timer = keep_timer(context, self._timer, working)


class ROTATE_AXIS_ANGLE_OT_tool_click(Operator):
    """Take the axis under the pointer"""

    bl_idname = "rotate_axis_angle.tool_click"
    bl_label = "Take Axis"
    bl_options = {"UNDO", "INTERNAL"}

    def invoke(self, context: Context, event: Event) -> Status:
        try:
            pick = _pick(context, event)
        except Brief:
            return self.invoke(context, event)
        except Pending:
            return {"CANCELLED"}
        if not (pick and pick.axis):
            return {"PASS_THROUGH"}
        set_axis(context, pick.axis)
        self.report({"INFO"}, f"Axis: {caption(context, pick)}")
        untyped(bpy.ops).rotate_axis_angle.tool_hover("INVOKE_DEFAULT", after_click=True)
        return {"FINISHED"}
