"""The modal loop of the dial: drag it or type an angle, and then confirm or cancel."""

import math

import bpy
from bpy.types import Event

from ...core.axis import Axis
from ...core.checks import RotationError
from ...scene.journal import Journal
from ...scene.stubs import Context, Status, untyped
from .. import full_precision, modal_display, number_input, units
from ..base import BaseOperator
from ..declarations import HIDDEN, bool_property, string_property
from ..finders.keymap import Keymap
from ..modal_display import Display
from ..translation import iface_
from .pointer_angle import PointerAngle, to_increment


class DragProperties:
    """How a drag starts when it does not start with a press on the dial."""

    typed: string_property(description="The start of an angle that is being typed", options=HIDDEN)
    loose: bool_property(description="Follow the pointer with no button held", options=HIDDEN)


class DialDrag(BaseOperator, DragProperties):
    """Finds the operator's `angle` by a drag or by typing, and then executes the operator.

    Every step of the drag is rolled back before the next one. So no error builds up, and the result
    is the same as when a script passes the angle.
    """

    bl_options = {"REGISTER", "UNDO", "BLOCKING", "INTERNAL"}

    def prepare(self, context: Context) -> Axis:
        """Get ready for the drag, and return the axis of the dial. It may raise `RotationError`."""
        raise NotImplementedError

    def try_angle(self, context: Context, angle: float, journal: Journal) -> None:
        """Rotate the scene for one step of the drag."""
        raise NotImplementedError

    def display_for(self, angle: float) -> Display:
        """Return what to draw for this angle."""
        raise NotImplementedError

    def dragged_angle(self, context: Context, event: Event, pointer: PointerAngle) -> float:
        """Return the angle that the pointer asks for."""
        if event.ctrl:
            return to_increment(context, pointer.angle, precision=event.shift)
        return pointer.angle

    def invoke(self, context: Context, event: Event) -> Status:
        """Start the drag. It ends when the button is released, or when the user confirms."""
        try:
            if getattr(context.region, "type", None) != "WINDOW" or not context.region_data:
                raise RotationError("The dial needs a 3D Viewport; use Rotate instead")
            axis = self.prepare(context)
        except RotationError as error:
            return self.report_error(error)

        self._journal = Journal()
        self._keymap = Keymap(context, "Transform Modal Map", ("CONFIRM",))
        self._pointer = PointerAngle(context, event, axis)
        self._angle = 0.0
        self._text: str = self.typed
        self._follows_pointer = not self.typed
        self._held_button: str | None = None
        if not (self.typed or self.loose):
            self._held_button = event.type
        # These two only say how the drag starts. They must not appear in the Info editor.
        self.properties.property_unset("typed")
        self.properties.property_unset("loose")
        context.window_manager.modal_handler_add(self)
        return self._update(context, event)

    def modal(self, context: Context, event: Event) -> Status:
        """Cancel or confirm the drag, or else follow the pointer and the keys."""
        if event.type.startswith("TIMER"):
            return {"PASS_THROUGH"}
        if self._keymap.cancels(event):
            self.cancel(context)
            return {"CANCELLED"}
        is_released = event.type == self._held_button and event.value == "RELEASE"
        if is_released and not (self._pointer.has_moved or self._text):
            return self._on_click(context, event)
        if is_released or self._keymap.confirms(event):
            return self._confirm(context)

        if event.type == "MOUSEMOVE" and self._follows_pointer:
            self._pointer.follow(context, event)
        elif event.value == "PRESS":
            self._text = number_input.edited(self._text, event)
        return self._update(context, event)

    def cancel(self, context: Context) -> None:
        modal_display.clear(context)
        self._journal.roll_back()

    def _on_click(self, context: Context, event: Event) -> Status:
        """Wait for a typed angle. With Shift, select what is behind the dial instead."""
        if event.shift:
            self.cancel(context)
            untyped(bpy.ops.view3d).select("INVOKE_DEFAULT", True, toggle=True)
            return {"CANCELLED"}
        self._follows_pointer = False
        self._held_button = None
        return self._update(context, event)

    def _confirm(self, context: Context) -> Status:
        """End the drag, and run the operator with its angle if there is a valid one."""
        self.cancel(context)
        if not (self._follows_pointer or self._text):
            # Nothing was typed after the click on the dial, so this click is for something else.
            return {"CANCELLED", "PASS_THROUGH"}
        if self._text and number_input.value(self._text) is None:
            message = f'"{self._text}" is not an angle; type a number such as 45 or 360/7'
            return self.report_error(RotationError(message))
        if not self._angle:
            return {"CANCELLED"}
        full_precision.store(untyped(self), "angle", self._angle)
        return self.execute(context)

    def _update(self, context: Context, event: Event) -> Status:
        """Bring the scene and the display up to date with the pointer or the typed text."""
        try:
            angle = self._wanted_angle(context, event)
            if angle != self._angle:
                self._journal.roll_back()
                self.try_angle(context, angle, self._journal)
                self._angle = angle
        except RotationError as error:
            self.cancel(context)
            return self.report_error(error)
        except BaseException:
            self.cancel(context)
            raise
        self._show(context, event)
        return {"RUNNING_MODAL"}

    def _wanted_angle(self, context: Context, event: Event) -> float:
        if not self._text:
            return self.dragged_angle(context, event, self._pointer)
        number = number_input.value(self._text)
        if number is None:  # The user is in the middle of an expression.
            return self._angle
        if units.uses_radians(context):
            return number
        return math.radians(number)

    def _show(self, context: Context, event: Event) -> None:
        """Show the current angle, the typed text and the keys that can be used."""
        display = self.display_for(self._angle)
        display.arc_start = self._pointer.start
        display.pointer = (event.mouse_x, event.mouse_y)
        if self._text:
            display.caption = f"{self._text}|"
            display.picks = []
        elif not self._follows_pointer:
            display.caption = iface_("Type the angle")
        hints = [
            *self._keymap.confirm_hint(iface_("Confirm")),
            ("EVENT_CTRL", iface_("Snap")),
            ("EVENT_SHIFT", iface_("Precision")),
            ("NONE", "0-9  " + iface_("Type the angle")),
            *self._keymap.cancel_hint(),
        ]
        modal_display.show(context, display, hints)
