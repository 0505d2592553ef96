"""The base classes of the operators: they check the context, and make reports of errors."""

from bpy.types import Event, Operator, UILayout

from ..core.checks import RotationError
from ..scene.result import Result, by_object, describe
from ..scene.stubs import Context, Status, not_none, untyped
from ..scene.transforms import evaluation
from . import full_precision, modal_display, modes, resolve, selection
from .panel_values import fill_from_panel
from .properties import AxisProperties
from .translation import CONTEXT


class BaseOperator(Operator):
    """Subclasses implement `run`. With `modes` and `why_disabled` they say when they work."""

    bl_options = {"UNDO", "INTERNAL"}
    bl_translation_context = CONTEXT

    # As a `ClassVar[Modes]` it stays in the cache of `typing`, and the 4.2 wheel crashes on exit.
    modes = modes.SUPPORTED

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        """Return why the operator cannot run now, although the mode is right, or else None."""
        return None

    def run(self, context: Context) -> Status:
        """Do the work. A `RotationError` becomes an error report."""
        raise NotImplementedError

    @classmethod
    def poll(cls, context: Context) -> bool:
        reason = cls.modes.why_excluded(context) or cls.why_disabled(context)
        if reason:
            cls.poll_message_set(reason)
        return reason is None

    def execute(self, context: Context) -> Status:
        try:
            return self.run(context)
        except RotationError as error:
            return self.report_error(error)
        finally:
            modal_display.redraw(context)  # Setting a panel value from Python redraws nothing.

    def report_error(self, error: RotationError) -> Status:
        self.report({"ERROR"}, str(error))
        return {"CANCELLED"}

    def report_result(self, result: Result) -> Status:
        """Report a result, with all its problems in one warning, and return the status."""
        result = by_object(result)
        if result.notes:
            self.report({"INFO"}, describe(result.notes))
        problems = []
        if result.skipped:
            problems.append(f"Skipped {describe(result.skipped)}")
        if result.warnings:
            problems.append(describe(result.warnings))
        if problems:
            self.report({"WARNING"}, ". ".join(problems))
        if not result.rotated:
            return {"CANCELLED"}
        return {"FINISHED"}

    def split_layout(self) -> UILayout:
        """Return the layout of Adjust Last Operation, with the labels in a column of their own."""
        layout = not_none(self.layout)
        layout.use_property_split = True
        return layout


class AxisAction(BaseOperator, AxisProperties):
    """Uses an axis on the selection. Subclasses add properties, and implement `apply`.

    Only `invoke` looks at the panel, so a script's call depends on its arguments alone.
    """

    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        return selection.why_empty(context)

    def apply(self, context: Context) -> Status:
        """Do the work. The scene is evaluated, and the properties have their final values."""
        raise NotImplementedError

    def take_panel_values(self, context: Context) -> None:
        """Fill in the properties that the caller left out."""
        fill_from_panel(context, self)

    def invoke(self, context: Context, event: Event) -> Status:
        try:
            self.take_panel_values(context)
        except RotationError as error:
            return self.report_error(error)
        return self.execute(context)

    def run(self, context: Context) -> Status:
        evaluation.update()  # Pivots and orientations read evaluated matrices.
        full_precision.make_replayable(self)
        if self.orientation == "VIEW" and "view" not in full_precision.entries(self):
            # The view may have moved by the time that this run is adjusted or replayed.
            full_precision.set_entry(self, "view", resolve.view_axes(context))
        return self.apply(context)

    def draw_axis(self) -> UILayout:
        """Start Adjust Last Operation with the axis, and return its layout."""
        layout = self.split_layout()
        values = untyped(self.properties)
        layout.prop(values, "axis")
        layout.prop(values, "orientation")
        layout.prop(values, "pivot_point")
        if values.pivot_point == "POINT":
            layout.prop(values, "pivot")
        return layout
