"""The modal loop of the eyedroppers: hover, click once or twice, and navigate in between."""

from typing import ClassVar

from bpy.types import Event

from ...core.checks import RotationError
from ...scene.finders.snapping import Pick, Pointer
from ...scene.stubs import Context, Status
from .. import modal_display
from ..modal_display import Display, Hints
from ..translation import cause_of, iface_, n_, tip_
from .axis_hover import NO_AXIS
from .jobs import AlmostReady, Jobs, Pending, keep_timer
from .keymap import Keymap
from .modal_search import ModalSearch
from .navigation_gizmo import over_navigation_gizmo
from .viewports import Viewports

_HOVER_EVENTS = {"MOUSEMOVE", "LEFT_CTRL", "RIGHT_CTRL", "LEFT_SHIFT", "RIGHT_SHIFT"}
"""The events that can change what a click would take."""


class Eyedropper(ModalSearch):
    """Lets the user pick in the viewport. Nothing changes before the last click.

    `choose`, `display_for` and `take` may raise `RotationError`, and they may ask `jobs` for the
    outcome of long work. They are then called again until it is ready, while its progress shows at
    the pointer.
    """

    bl_options = {"UNDO"}

    toggle_key: ClassVar[str] = ""
    """The key that switches `toggled` on and off."""

    first: Pick | None
    """The first of two picks, once it is made."""
    toggled: bool
    jobs: Jobs

    def prepare(self, context: Context) -> None:
        """Get ready before the picking starts. It may raise `RotationError`."""

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        """Return what a click would take."""
        raise NotImplementedError

    def display_for(self, context: Context, pick: Pick | None) -> Display:
        """Return what to draw while the pointer is over this pick, or over nothing."""
        raise NotImplementedError

    def take(self, context: Context, pick: Pick) -> bool:
        """Use a click. Return True if that ends the picking, or False to keep it as `first`."""
        raise NotImplementedError

    def click_hint(self) -> str:
        """Return what the next click does, for the status bar."""
        raise NotImplementedError

    def key_hints(self) -> Hints:
        """Return the eyedropper's own keys, for the status bar."""
        raise NotImplementedError

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if context.area is None or context.area.type != "VIEW_3D":
            return tip_("This needs a 3D Viewport; move the pointer over one")
        if modal_display.display:
            return tip_("Another pick is running; finish it, or press Esc")
        return None

    def run(self, context: Context) -> Status:
        raise RotationError("The eyedropper needs the pointer; from a script, use api.axis_at_face")

    def invoke(self, context: Context, event: Event) -> Status:
        """Start the picking, with nothing under the pointer yet."""
        self.first = None
        self.toggled = False
        self.jobs = Jobs()
        try:
            self.prepare(context)
        except RotationError as error:
            return self.report_error(error)
        self._keymap = Keymap(context)
        self._viewports = Viewports()
        self._pointer: Pointer | None = None
        self._timer = None
        self._has_click = False
        self._is_over_gizmo = False
        self._show(context, event, self.display_for(context, None))
        context.window.cursor_modal_set("EYEDROPPER")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def handle(self, context: Context, event: Event) -> Status:
        """Handle one event. Those that move the view are passed on to Blender."""
        if event.type == "TIMER" and self._timer:
            self.jobs.advance()
            if "FINISHED" in self._update(context, event):
                return {"FINISHED"}
        if event.type.startswith("TIMER") or self._keymap.navigates(event):
            return {"PASS_THROUGH"}
        if self._keymap.cancels(event):
            return {"CANCELLED"}
        if self._has_click:  # The click waits for its work, wherever the pointer goes.
            return {"RUNNING_MODAL"}
        if self._is_for_navigation_gizmo(context, event):
            self._pointer = None
            context.window.cursor_modal_set("DEFAULT" if self._is_over_gizmo else "EYEDROPPER")
            self._update(context, event)
            return {"PASS_THROUGH"}

        toggles = event.type == self.toggle_key and event.value == "PRESS" and not event.is_repeat
        if toggles:
            self.toggled = not self.toggled
        self._has_click = self._keymap.confirms(event)
        if toggles or self._has_click or event.type in _HOVER_EVENTS:
            self._pointer = self._viewports.pointer(context, event)
            return self._update(context, event)
        return {"RUNNING_MODAL"}

    def _is_for_navigation_gizmo(self, context: Context, event: Event) -> bool:
        """Note whether the pointer is over the gizmo, and return whether it needs this event."""
        if event.type not in {"MOUSEMOVE", "LEFTMOUSE"}:
            return False
        was_over_gizmo = self._is_over_gizmo
        self._is_over_gizmo = over_navigation_gizmo(context, event)
        # The gizmo also needs the move that leaves it, to lose its highlight.
        return self._is_over_gizmo or (was_over_gizmo and event.type == "MOUSEMOVE")

    def _update(self, context: Context, event: Event) -> Status:
        """Take what was clicked, or show what a click would take."""
        working = False
        try:
            display = self._take_or_hover(context, event)
        except AlmostReady:
            self._timer = keep_timer(context, self._timer, True)
            return {"RUNNING_MODAL"}
        except Pending as pending:
            working = True
            display = self.display_for(context, None)
            display.caption = str(pending)
        except RotationError as error:
            if self._has_click:
                self.report({"WARNING"}, str(error))  # The user can try another click.
            display = self.display_for(context, None)
            display.caption = cause_of(error, n_("This cannot be used; click to see why"))
        if display is None:
            return {"FINISHED"}
        if not working:
            self._has_click = False
        self._timer = keep_timer(context, self._timer, working)
        self._show(context, event, display)
        return {"RUNNING_MODAL"}

    def _take_or_hover(self, context: Context, event: Event) -> Display | None:
        """Return what to draw next, or None if a click has ended the picking."""
        if self._pointer is None:
            return self.display_for(context, None)
        pick = self.choose(self._pointer, event)
        if pick is None:
            display = self.display_for(context, None)
            display.caption = iface_(NO_AXIS)
            return display
        if not self._has_click:
            return self.display_for(context, pick)
        if self.take(context, pick):
            return None
        self.first = pick
        self._pointer = None
        return self.display_for(context, None)

    def _show(self, context: Context, event: Event, display: Display) -> None:
        display.pointer = (event.mouse_x, event.mouse_y)
        hints = [
            *self._keymap.confirm_hint(self.click_hint()),
            *self.key_hints(),
            *self._keymap.navigate_hint(),
            *self._keymap.cancel_hint(),
        ]
        modal_display.show(context, display, hints)
