"""The base class of the operators whose work can take seconds."""

from bpy.types import Event

from ...core.checks import RotationError
from ...core.progress import Work, finish
from ...scene.stubs import Context, Status
from .. import modal_display
from ..modal_display import Display
from .jobs import Jobs, Pending, keep_timer
from .keymap import Keymap
from .modal_search import ModalSearch


class LongOperator(ModalSearch):
    """Shows its progress and stops on Esc. From a script, it runs to its end at once."""

    bl_options = {"REGISTER", "UNDO"}

    def work(self, context: Context) -> Work[Status]:
        """Do the work. Esc can stop it at any `yield`, so change nothing before the last one."""
        raise NotImplementedError

    def progress_label(self) -> str:
        """Return what is being done, for the viewport's header."""
        raise NotImplementedError

    def run(self, context: Context) -> Status:
        return finish(self.work(context))

    def invoke(self, context: Context, event: Event) -> Status:
        self._jobs = Jobs()
        self._keymap = Keymap(context)
        self._timer = keep_timer(context, None, True)
        context.window.cursor_modal_set("WAIT")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        super().cancel(context)
        if context.area:
            context.area.header_text_set(None)

    def handle(self, context: Context, event: Event) -> Status:
        """Do a slice of the work at each timer event.

        No event is passed on, not even the playback's, since the scene must stay as it was read.
        """
        if self._keymap.cancels(event):
            return {"CANCELLED"}
        if event.type != "TIMER":
            return {"RUNNING_MODAL"}
        self._jobs.advance()
        try:
            return self._jobs.outcome("work", self.progress_label(), lambda: self.work(context))
        except RotationError as error:
            return self.report_error(error)
        except Pending as pending:
            modal_display.show(context, Display(), self._keymap.cancel_hint())
            if context.area:
                context.area.header_text_set(str(pending))
            return {"RUNNING_MODAL"}
