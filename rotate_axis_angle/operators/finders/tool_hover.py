"""The toolbar tool's hover and click. A click that they do not use goes on to Blender's select."""

import math

import bpy
from bpy.types import Event, Operator, Timer

from ...core.checks import RotationError
from ...scene.finders.snapping import Pick
from ...scene.stubs import Context, Status, untyped
from .. import modal_display, number_input, regions, selection
from ..declarations import HIDDEN, bool_property
from ..modal_display import Display
from ..panel_values import set_axis
from ..translation import CONTEXT, cause_of, iface_
from .axis_hover import NO_AXIS, axis_under
from .captions import caption
from .jobs import AlmostReady, Jobs, Pending, keep_timer
from .navigation_gizmo import over_navigation_gizmo
from .viewports import Viewports

TOOL = "rotate_axis_angle.tool"

_TYPING_DISTANCE = 40
"""Pixels. Once the pointer is further from the click, digits are Blender's shortcuts again."""

_viewports = Viewports()
_jobs = Jobs()


def forget(outcomes: bool = True) -> None:
    """Forget what the viewports show and, with `outcomes`, the results of long work too."""
    global _viewports, _jobs
    _viewports = Viewports()
    if outcomes:
        _jobs = Jobs()


def tool_is_active(context: Context) -> bool:
    if context.workspace is None:
        return False
    tool = untyped(context.workspace.tools).from_space_view3d_mode(context.mode)
    return tool is not None and tool.idname == TOOL


def _pick(context: Context, event: Event) -> Pick | None:
    """Return the axis that a click would take, or None where the click belongs to Blender.

    Raises `RotationError` over a surface that has no axis, and `Pending` during the search.
    """
    if selection.why_empty(context) or _is_over_a_control(context, event):
        return None
    pointer = _viewports.pointer(context, event)
    if pointer is None:
        return None
    pick = axis_under(pointer, _jobs)
    if pick and pick.axis is None:  # The tool takes one click, so a vertex is of no use.
        pick = axis_under(pointer, _jobs, surfaces_only=True)
    if pick is None:
        raise RotationError(f"{NO_AXIS}; click an edge, a flat face or a round surface")
    return pick


def _is_over_a_control(context: Context, event: Event) -> bool:
    """Return whether the pointer is over the dial, a gizmo, a header or a side region."""
    if modal_display.is_over_dial(context) or over_navigation_gizmo(context, event):
        return True
    kinds = {region.type for region in context.area.regions if regions.is_over(region, event)}
    return kinds != {"WINDOW"}


class ROTATE_AXIS_ANGLE_OT_tool_hover(Operator):
    """Show the axis under the pointer"""

    bl_idname = "rotate_axis_angle.tool_hover"
    bl_label = "Show Axis"
    bl_translation_context = CONTEXT
    bl_options = {"INTERNAL"}

    after_click: bool_property(
        description="Take a number that is typed next as the angle", options=HIDDEN
    )

    def invoke(self, context: Context, event: Event) -> Status:
        # It is modal only to see the pointer leave, and it ends at any key or button.
        self._timer: Timer | None = None
        self._start = (event.mouse_x, event.mouse_y)
        if any(isinstance(other, type(self)) for other in context.window.modal_operators):
            return {"PASS_THROUGH"}
        if not (self._show(context, event) or self.after_click):
            return {"PASS_THROUGH"}
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL", "PASS_THROUGH"}

    def modal(self, context: Context, event: Event) -> Status:
        if event.type == "TIMER" and self._timer:
            _jobs.advance()
        elif event.type.startswith(("TIMER", "INBETWEEN")) or event.value == "RELEASE":
            return {"PASS_THROUGH"}
        elif event.type != "MOUSEMOVE":
            return self._on_press(context, event)

        distance = math.dist(self._start, (event.mouse_x, event.mouse_y))
        if distance >= _TYPING_DISTANCE * regions.ui_scale(context):
            self.after_click = False
        if context.area and (self._show(context, event) or self.after_click):
            return {"PASS_THROUGH"}
        self.cancel(context)
        return {"CANCELLED", "PASS_THROUGH"}

    def cancel(self, context: Context) -> None:
        self._set_display(context, None, working=False)

    def _on_press(self, context: Context, event: Event) -> Status:
        """End the hover. A digit that follows a click starts the dial."""
        self.cancel(context)
        typed = number_input.edited("", event)
        if self.after_click and typed:
            untyped(bpy.ops).rotate_axis_angle.dial("INVOKE_DEFAULT", True, typed=typed)
            return {"CANCELLED"}
        self.after_click = False
        if modal_display.is_over_dial(context):
            # When a modal operator ends, Blender drops a gizmo's highlight and loses the press.
            return {"PASS_THROUGH"}
        return {"CANCELLED", "PASS_THROUGH"}

    def _show(self, context: Context, event: Event) -> bool:
        """Show what a click would do, and return whether there is anything to show."""
        display = None
        working = False
        try:
            pick = _pick(context, event)
            if pick:
                display = Display([pick], new_axis=True, caption=caption(context, pick))
        except AlmostReady:
            self._timer = keep_timer(context, self._timer, True)
            return True
        except Pending as pending:
            display = Display(caption=str(pending))
            working = True
        except RotationError as error:
            display = Display(caption=cause_of(error, NO_AXIS))
        if display:
            display.pointer = (event.mouse_x, event.mouse_y)
        self._set_display(context, display, working)
        return display is not None

    def _set_display(self, context: Context, display: Display | None, working: bool) -> None:
        if display or modal_display.hover:
            modal_display.redraw(context)
        modal_display.hover = display
        self._timer = keep_timer(context, self._timer, working)


class ROTATE_AXIS_ANGLE_OT_tool_click(Operator):
    """Pick the axis under the pointer"""

    bl_idname = "rotate_axis_angle.tool_click"
    bl_label = "Pick Axis"
    bl_translation_context = CONTEXT
    bl_options = {"UNDO", "INTERNAL"}

    def invoke(self, context: Context, event: Event) -> Status:
        resume_hover = untyped(bpy.ops).rotate_axis_angle.tool_hover
        try:
            pick = _wait_for_pick(context, event)
        except (Pending, RotationError):
            # The click is used up, so the selection stays. The caption says why there is no axis.
            resume_hover("INVOKE_DEFAULT")
            return {"CANCELLED"}
        if pick is None or pick.axis is None:
            return {"PASS_THROUGH"}
        set_axis(context, pick.axis)
        self.report({"INFO"}, f"{iface_('Axis')}: {caption(context, pick)}")
        resume_hover("INVOKE_DEFAULT", after_click=True)
        return {"FINISHED"}


def _wait_for_pick(context: Context, event: Event) -> Pick | None:
    """Like `_pick`, but finish short work at once."""
    while True:
        try:
            return _pick(context, event)
        except AlmostReady:
            continue
