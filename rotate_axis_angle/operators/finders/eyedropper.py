"""The modal loop of the eyedroppers: hover, click once or twice, and navigate in between."""

from typing import ClassVar

from bpy.types import Event, Timer

from ...core.checks import RotationError
from ...scene.finders.snapping import Pick, Pointer
from ...scene.stubs import Context, Status
from .. import modal_display, selection
from ..base import Action
from .jobs import Brief, Jobs, Pending, keep_timer
from .keymap import Keymap
from .viewports import Viewports, over_navigation_gizmo

_HOVER = {"MOUSEMOVE", "LEFT_CTRL", "RIGHT_CTRL", "LEFT_SHIFT", "RIGHT_SHIFT"}


class Eyedropper(Action):
    """Changes nothing before the last click, so there is nothing for Esc to undo.

    `choose`, `describe` and `take` may refuse, and may ask `jobs` for the outcome of long work.
    They are then called again until it is there, while its progress shows at the pointer.
    """

    bl_options = {"UNDO"}

    toggle_key: ClassVar[str] = ""
    """The key that switches `toggled`."""

    first: Pick | None
    toggled: bool
    jobs: Jobs

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        """What a click would take."""
        raise NotImplementedError

    def describe(self, context: Context, pick: Pick | None) -> modal_display.Display:
        raise NotImplementedError

    def hints(self) -> modal_display.Hints:
        raise NotImplementedError

    def take(self, context: Context, pick: Pick) -> bool:
        """Use a click. Returns False to keep it as the `first` of two."""
        raise NotImplementedError

    def prepare(self, context: Context) -> None:
        """A chance to refuse before the picking starts."""

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if context.area is None or context.area.type != "VIEW_3D":
            return "Works with the pointer in a 3D Viewport"
        return "Another pick is running" if modal_display.display else selection.wrong_mode(context)

    def run(self, context: Context) -> Status:
        raise RotationError("The eyedropper needs the pointer; from a script, use api.axis_at_face")

    def invoke(self, context: Context, event: Event) -> Status:
        self.first, self.toggled, self.jobs = None, False, Jobs()
        try:
            self.prepare(context)
        except RotationError as error:
            return self.refuse(error)
        self._keymap, self._viewports = Keymap(context), Viewports()
        self._pointer: Pointer | None = None
        self._clicked = self._over_gizmo = False
        self._timer: Timer | None = None
        self._show(context, event, self.describe(context, None))
        context.window.cursor_modal_set("EYEDROPPER")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Status:
        status: Status = {"CANCELLED"}
        try:
            status = self._handle(context, event)
        finally:
            if status & {"FINISHED", "CANCELLED"}:
                self.cancel(context)
        return status

    def cancel(self, context: Context) -> None:
        self._timer = keep_timer(context, self._timer, False)
        modal_display.show(context, None)
        if context.window:
            context.window.cursor_modal_restore()

    def _handle(self, context: Context, event: Event) -> Status:
        if event.type == "TIMER" and self._timer:
            self.jobs.advance()
            if "FINISHED" in self._respond(context, event):
                return {"FINISHED"}
        if event.type.startswith("TIMER") or self._keymap.navigates(event):
            return {"PASS_THROUGH"}
        if self._keymap.cancels(event):
            return {"CANCELLED"}
        if self._clicked:  # The click stands while its work goes on.
            return {"RUNNING_MODAL"}

        if event.type in {"MOUSEMOVE", "LEFTMOUSE"}:
            was_over, self._over_gizmo = self._over_gizmo, over_navigation_gizmo(context, event)
            # The gizmo also needs the move that leaves it, to lose its highlight.
            if self._over_gizmo or (was_over and event.type == "MOUSEMOVE"):
                self._pointer = None
                context.window.cursor_modal_set("DEFAULT" if self._over_gizmo else "EYEDROPPER")
                self._respond(context, event)
                return {"PASS_THROUGH"}

        toggles = event.type == self.toggle_key and event.value == "PRESS" and not event.is_repeat
        self.toggled ^= toggles
        self._clicked = self._keymap.takes(event)
        if toggles or self._clicked or event.type in _HOVER:
            self._pointer = self._viewports.pointer(context, event)
            return self._respond(context, event)
        return {"RUNNING_MODAL"}

    def _respond(self, context: Context, event: Event) -> Status:
        """Take what was clicked, or show what a click would take."""
        working = False
        try:
            pick = self.choose(self._pointer, event) if self._pointer else None
            if pick and self._clicked:
                if self.take(context, pick):
                    return {"FINISHED"}
                self.first, pick, self._pointer = pick, None, None
            display = self.describe(context, pick)
            if self._pointer and pick is None:
                display.caption = "No single axis here"
        except Brief:
            self._timer = keep_timer(context, self._timer, True)
            return {"RUNNING_MODAL"}
        except (Pending, RotationError) as reason:
            working = isinstance(reason, Pending)
            if self._clicked and not working:
                self.report({"WARNING"}, str(reason))  # Only this click was no good.
            display = self.describe(context, None)
            display.caption = str(reason).partition(";")[0]
        self._clicked &= working
        self._timer = keep_timer(context, self._timer, working)
        self._show(context, event, display)
        return {"RUNNING_MODAL"}

    def _show(self, context: Context, event: Event, display: modal_display.Display) -> None:
        display.pointer = (event.mouse_x, event.mouse_y)
        modal_display.show(context, display, self._keymap.hints(self.hints()))
