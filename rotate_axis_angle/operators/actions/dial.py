"""Turn the selection by dragging the dial."""

import math

import bmesh
import numpy as np
from bpy.types import Event

from ...core.checks import RotationError
from ...core.turns import Turns
from ...core.vectors import Floats, cross, frame_about, unit
from ...scene.geometry.edit_mesh import BULK_FROM
from ...scene.journal import Journal
from ...scene.stubs import Context, mesh_of
from .. import full_precision, modal_display, number_input, resolve, selection, units
from ..base import Status, settings
from .rotate import Rotating

_FINE = 0.1
_EDGE_ON = 0.25
"""Below this cosine the dial is too thin to follow round, and is pushed like a thumbwheel."""

_PIXELS_PER_RADIAN = 90
_HINTS = [
    ("MOUSE_LMB", "Confirm"),
    ("EVENT_CTRL", "Snap"),
    ("EVENT_SHIFT", "Precision"),
    ("NONE", "0-9  Type the Angle"),
    ("EVENT_ESC", "Cancel"),
]


class ROTATE_AXIS_ANGLE_OT_dial(Rotating):
    """Drag to turn the selection about the axis"""

    bl_idname = "rotate_axis_angle.dial"
    bl_label = "Rotate Axis Angle"
    bl_options = {"REGISTER", "UNDO", "BLOCKING", "INTERNAL"}

    def invoke(self, context: Context, event: Event) -> Status:
        try:
            self.take_panel_values(context)
            self.slide = 0.0
            self._objects = selection.owners(context)
            self._turns = resolve.turns(context, self, self._objects, 0.0)
            if getattr(context.region, "type", None) != "WINDOW" or not context.region_data:
                raise RotationError("The dial needs a 3D Viewport; use Rotate instead")
        except RotationError as error:
            return self.refuse(error)

        self._journal = Journal()
        # A heavy mesh turns in float32, which Esc could not take back exactly. It gets a ghost.
        self._live = context.mode != "EDIT_MESH" or all(
            len(bmesh.from_edit_mesh(mesh_of(obj)).verts) < BULK_FROM
            for obj in selection.objects(context)
        )
        self._dragged, self._shown, self._typed = 0.0, 0.0, ""
        self._grabbed_at: tuple[int, int] | None = (event.mouse_x, event.mouse_y)
        """None once the pointer has left that place."""
        self._bearing = self._bearing_of(context, event)
        x, y, _ = frame_about(self._turns.direction[0]).T
        toward_pointer = math.cos(self._bearing) * x + math.sin(self._bearing) * y
        self._start = self._turns.pivot[0] + toward_pointer
        self._display(context, event)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Status:
        pressed = event.value == "PRESS"
        if pressed and event.type in {"ESC", "RIGHTMOUSE"}:
            self.cancel(context)
            return {"CANCELLED"}
        # After a click without a drag the dial stays live, so that an angle can be typed.
        untouched = self._grabbed_at and not self._typed
        released = event.type == "LEFTMOUSE" and (pressed or not untouched)
        if released or (pressed and event.type in {"RET", "NUMPAD_ENTER"}):
            return self._confirm(context)

        if event.type == "MOUSEMOVE":
            self._follow(context, event)
        elif pressed:
            self._typed = number_input.edited(self._typed, event)
        try:
            self._update(context, self._angle(context, event))
        except BaseException as error:
            self.cancel(context)
            if isinstance(error, RotationError):
                return self.refuse(error)
            raise
        self._display(context, event)
        return {"RUNNING_MODAL"}

    def apply(self, context: Context) -> Status:
        status = super().apply(context)
        # So that the panel can turn back, or key the angle that was found by eye.
        full_precision.store(settings(context), "angle", full_precision.recall(self, "angle"))
        return status

    def cancel(self, context: Context) -> None:
        modal_display.show(context, None)
        self._journal.roll_back()

    def _confirm(self, context: Context) -> Status:
        self.cancel(context)
        if self._typed and number_input.value(self._typed) is None:
            return self.refuse(
                RotationError(f'"{self._typed}" is no angle; type one such as 45 or 360/7')
            )
        full_precision.store(self, "angle", self._shown)
        return self.execute(context) if self._shown else {"CANCELLED"}

    def _follow(self, context: Context, event: Event) -> None:
        tremor = context.preferences.inputs.drag_threshold_mouse * modal_display.ui_scale(context)
        if (
            self._grabbed_at
            and math.dist(self._grabbed_at, (event.mouse_x, event.mouse_y)) <= tremor
        ):
            return
        bearing = self._bearing_of(context, event)
        step = math.remainder(bearing - self._bearing, math.tau)
        self._dragged += step * (_FINE if event.shift else 1)
        self._bearing, self._grabbed_at = bearing, None

    def _bearing_of(self, context: Context, event: Event) -> float:
        """The pointer's angle about the axis."""
        view = modal_display.projection(context.region)
        direction, pivot = self._turns.direction[0], self._turns.pivot[0]
        center = np.nan_to_num(view.pixels(pivot))
        offset = modal_display.pixel_in(context.region, event) - center

        def on_screen(vectors: Floats) -> Floats:
            return np.nan_to_num(view.pixels(pivot + view.pixel_size(pivot) * vectors) - center)

        sight = view.ray(center)[1]
        if abs(sight @ direction) <= _EDGE_ON:
            near_side_motion = on_screen(unit(cross(sight, direction)))
            return float(offset @ near_side_motion) / (
                _PIXELS_PER_RADIAN * modal_display.ui_scale(context)
            )
        x, y = np.linalg.pinv(on_screen(frame_about(direction).T[:2]).T) @ offset
        return math.atan2(y, x)

    def _angle(self, context: Context, event: Event) -> float:
        if self._typed:
            number = number_input.value(self._typed)
            if number is None:
                return self._shown
            return number if units.uses_radians(context) else math.radians(number)
        if not event.ctrl:
            return self._dragged
        tools = context.tool_settings
        step = (
            tools.snap_angle_increment_3d_precision
            if event.shift
            else tools.snap_angle_increment_3d
        )
        # In degrees the stored step is a round number again, and 18 times 5° is a quarter turn.
        degrees = round(math.degrees(step), 4) or 1.0
        return math.radians(degrees * round(math.degrees(self._dragged) / degrees))

    def _update(self, context: Context, angle: float) -> None:
        if self._live and angle != self._shown:
            # Always from the start, so that nothing builds up.
            self._journal.roll_back()
            turns = Turns.of(len(self._objects), self._turns.direction, self._turns.pivot, angle)
            self.turn(context, self._objects, turns, self._journal, final=False)
        self._shown = angle

    def _display(self, context: Context, event: Event) -> None:
        display = modal_display.Display(
            angle=self._shown, start=self._start, applied=self._live, ring=True
        )
        display.caption = self._typed and f"{self._typed}|"
        display.pointer = (event.mouse_x, event.mouse_y)
        modal_display.show(context, display, _HINTS)
