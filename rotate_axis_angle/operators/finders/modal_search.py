"""The base class of the modal operators that search in slices, between Blender's events."""

from bpy.types import Event, Timer

from ...scene.stubs import Context, Status
from .. import modal_display
from ..base import BaseOperator
from .jobs import keep_timer


class ModalSearch(BaseOperator):
    """Removes its timer, its overlay and its cursor, however it ends."""

    _timer: Timer | None
    """It sends the events at which the search advances. It is None while nothing is searched."""

    def handle(self, context: Context, event: Event) -> Status:
        """Handle one event, and return what `modal` should return."""
        raise NotImplementedError

    def modal(self, context: Context, event: Event) -> Status:
        status: Status = {"CANCELLED"}  # So that an exception also cleans up.
        try:
            status = self.handle(context, event)
        finally:
            if status & {"FINISHED", "CANCELLED"}:
                self.cancel(context)
        return status

    def cancel(self, context: Context) -> None:
        self._timer = keep_timer(context, self._timer, False)
        modal_display.clear(context)
        if context.window:
            context.window.cursor_modal_restore()
