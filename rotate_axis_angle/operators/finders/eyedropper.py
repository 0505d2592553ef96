"""The modal loop of the eyedroppers: hover, click once or twice, and navigate in between."""

from typing import Any

from bpy.types import Context, Event, Region

from ...core.checks import RotationError
from ...scene.finders.picking import Picker
from ...scene.finders.snapping import Pick, Pointer
from .. import modal_display, selection
from ..base import Action, Status

_SNAP_PIXELS = 8
_NAVIGATION = (
    "MIDDLEMOUSE",
    "WHEEL",
    "TRACKPAD",
    "MOUSEROTATE",
    "MOUSESMARTZOOM",
    "NDOF",
    "NUMPAD",
)
_NAVIGATION_KEYS = {"HOME", "ACCENT_GRAVE"}
_HOVER = {"MOUSEMOVE", "LEFT_CTRL", "RIGHT_CTRL", "LEFT_SHIFT", "RIGHT_SHIFT", "LEFTMOUSE"}


class Eyedropper(Action):
    """Changes nothing before the last click, so there is nothing for Esc to undo."""

    bl_options = {"UNDO"}

    first: Pick | None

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

    def invoke(self, context: Any, event: Event) -> Status:
        try:
            self.prepare(context)
        except RotationError as error:
            return self.refuse(error)
        self.first = None
        self._pickers: dict[tuple[int, int, bool], Picker] = {}
        self._show(context, event, None, on_mesh=False)
        context.window.cursor_modal_set("EYEDROPPER")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Status:
        status: Status = {"CANCELLED"}
        try:
            status = self._handle(context, event)
        except RotationError as error:
            self.report({"WARNING"}, str(error))  # Only this click was no good.
            status = {"RUNNING_MODAL"}
        finally:
            if status & {"FINISHED", "CANCELLED"}:
                self.cancel(context)
        return status

    def cancel(self, context: Context) -> None:
        modal_display.show(context, None)
        if context.window:
            context.window.cursor_modal_restore()

    def _handle(self, context: Context, event: Event) -> Status:
        kind = event.type or ""
        # With Alt, mouse buttons navigate in the three-button emulation and in other keymaps.
        if (
            kind.startswith(_NAVIGATION)
            or kind in _NAVIGATION_KEYS
            or (event.alt and kind.endswith("MOUSE"))
        ):
            return {"PASS_THROUGH"}
        if kind in {"ESC", "RIGHTMOUSE"} and event.value == "PRESS":
            return {"CANCELLED"}
        if kind in _HOVER:
            pointer = self._pointer(context, event)
            pick = self.choose(pointer, event) if pointer else None
            if pick and kind == "LEFTMOUSE" and event.value == "PRESS":
                if self.take(context, pick):
                    return {"FINISHED"}
                self.first, pick, pointer = pick, None, None
            self._show(context, event, pick, on_mesh=pointer is not None)
        return {"RUNNING_MODAL"}

    def _show(self, context: Context, event: Event, pick: Pick | None, on_mesh: bool) -> None:
        try:
            display = self.describe(context, pick)
        except RotationError as error:
            display = self.describe(context, None)
            display.caption = str(error).partition(";")[0]
        if on_mesh and pick is None:
            display.caption = "No single axis here"
        display.pointer = (event.mouse_x, event.mouse_y)
        modal_display.show(
            context, display, [*self.hints(), ("MOUSE_MMB", "Navigate"), ("EVENT_ESC", "Cancel")]
        )

    def _pointer(self, context: Any, event: Event) -> Pointer | None:
        for area in context.screen.areas:
            under = [r for r in area.regions if r.type == "WINDOW" and _contains(r, event)]
            if area.type != "VIEW_3D" or not under:
                continue
            region = under[0]
            depsgraph = context.evaluated_depsgraph_get()
            local_view = area.spaces.active.local_view is not None
            key = (area.as_pointer(), context.scene.frame_current, local_view)
            if key not in self._pickers:
                self._pickers = {key: Picker(depsgraph, area.spaces.active)}
            view, pixel = modal_display.projection(region), modal_display.pixel_in(region, event)
            reach = _SNAP_PIXELS * modal_display.ui_scale(context)
            hit = self._pickers[key].hit_near(depsgraph, view, pixel, reach)
            return Pointer(hit, view, pixel, reach) if hit else None
        return None


def _contains(region: Region, event: Event) -> bool:
    x, y = modal_display.pixel_in(region, event)
    return bool(0 <= x < region.width and 0 <= y < region.height)
