"""Turn the selection by dragging the dial."""

import math
import time

import bpy
import bmesh
import numpy as np
from bpy.props import BoolProperty, StringProperty
from bpy.types import Event

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.vectors import Floats, basis_from_z, cross, unit
from ...scene.finders.snapping import Pick
from ...scene.geometry.edit_mesh import BULK_FROM
from ...scene.journal import Journal
from ...scene.stubs import Context, Status, mesh_of, untyped
from .. import full_precision, modal_display, number_input, resolve, selection, units
from ..base import settings
from ..dial_snapping import VertexSnap
from ..finders.keymap import Keymap
from ..properties import HIDDEN
from .rotate import Rotating

_FINE = 0.1
_EDGE_ON = 0.25
"""Below this cosine the dial is too thin to follow round, and is pushed like a thumbwheel."""

_SLOW = 1.0
"""Seconds. If one step of the real turn takes longer, the ghost stands in for the rest."""

_PIXELS_PER_RADIAN = 90
_HINTS = [
    ("MOUSE_LMB", "Confirm"),
    ("EVENT_CTRL", "Snap"),
    ("EVENT_SHIFT", "Precision"),
    ("NONE", "0-9  Type the Angle"),
]


class ROTATE_AXIS_ANGLE_OT_dial(Rotating):
    """Drag to turn the selection about the axis"""

    bl_idname = "rotate_axis_angle.dial"
    bl_label = "Rotate Axis Angle"
    bl_options = {"REGISTER", "UNDO", "BLOCKING", "INTERNAL"}

    typed: StringProperty(description="The start of an angle that is being typed", options=HIDDEN)
    loose: BoolProperty(description="Follow the pointer with no button held", options=HIDDEN)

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
        self._snap: VertexSnap | None = None
        self._snapped: Pick | None = None
        if context.tool_settings.use_snap:  # The vertices must stay where they are, too.
            axis = Axis(self._turns.direction[0], self._turns.pivot[0])
            self._snap, self._live = VertexSnap(context, self, axis), False
        self._keymap = Keymap(context, "Transform Modal Map", ("CONFIRM",))
        self._dragged, self._shown, self._typed = 0.0, 0.0, self.typed
        self._button = "" if self.typed or self.loose else event.type
        self._follows = not self.typed
        for name in ("typed", "loose"):
            self.properties.property_unset(name)
        self._grabbed_at: tuple[int, int] | None = (event.mouse_x, event.mouse_y)
        """None once the pointer has left that place."""
        self._bearing = self._bearing_of(context, event)
        x, y, _ = basis_from_z(self._turns.direction[0]).T
        toward_pointer = math.cos(self._bearing) * x + math.sin(self._bearing) * y
        self._start = self._turns.pivot[0] + toward_pointer
        context.window_manager.modal_handler_add(self)
        return self._respond(context, event)

    def modal(self, context: Context, event: Event) -> Status:
        if event.type.startswith("TIMER"):
            return {"PASS_THROUGH"}
        if self._keymap.cancels(event):
            self.cancel(context)
            return {"CANCELLED"}
        released = event.type == self._button and event.value == "RELEASE"
        if released and self._grabbed_at and not self._typed:
            return self._clicked(context, event)
        if released or self._keymap.takes(event):
            # A click that finds nothing typed was meant for something else.
            idle = not (self._follows or self._typed)
            return self._confirm(context) | ({"PASS_THROUGH"} if idle else set())

        if event.type == "MOUSEMOVE" and self._follows:
            self._follow(context, event)
        elif event.value == "PRESS":
            self._typed = number_input.edited(self._typed, event)
        return self._respond(context, event)

    def _clicked(self, context: Context, event: Event) -> Status:
        """Without a drag, the dial waits for a typed angle. With Shift, the click selects."""
        if event.shift:
            self.cancel(context)
            untyped(bpy.ops.view3d).select("INVOKE_DEFAULT", True, toggle=True)
            return {"CANCELLED"}
        self._follows, self._button = False, ""
        return self._respond(context, event)

    def _respond(self, context: Context, event: Event) -> Status:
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
        for name in ("angle", "slide"):
            full_precision.store(settings(context), name, full_precision.recall(self, name))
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
        x, y = np.linalg.pinv(on_screen(basis_from_z(direction).T[:2]).T) @ offset
        return math.atan2(y, x)

    def _angle(self, context: Context, event: Event) -> float:
        self._snapped = None
        if self._typed:
            number = number_input.value(self._typed)
            if number is None:
                return self._shown
            return number if units.uses_radians(context) else math.radians(number)
        if not event.ctrl:
            moved = self._grabbed_at is None
            found = self._snap.snap(context, event, self._dragged) if self._snap and moved else None
            angle, self._snapped = found or (self._dragged, None)
            return angle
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
            start = time.perf_counter()
            self.turn(
                context, self._objects, self._turns.with_angle(angle), self._journal, final=False
            )
            if time.perf_counter() - start > _SLOW:
                self._journal.roll_back()
                self._live = False
        self._shown = angle

    def _display(self, context: Context, event: Event) -> None:
        display = modal_display.Display(
            angle=self._shown, start=self._start, applied=self._live, ring=True
        )
        display.lines, display.picks = self._turns, [self._snapped] if self._snapped else []
        display.caption = (
            f"{self._typed}|" if self._typed else "" if self._follows else "Type the angle"
        )
        display.pointer = (event.mouse_x, event.mouse_y)
        modal_display.show(context, display, self._keymap.hints(_HINTS, navigation=False))
