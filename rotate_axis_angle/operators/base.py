"""What the operators have in common: refusals become reports, and the panel fills in values."""

import numpy as np
from bpy.types import Event, Operator, UILayout

from ..core.axis import Axis
from ..core.checks import RotationError
from ..scene.result import Result, by_object, describe
from ..scene.stubs import Context, Status, not_none, untyped
from ..scene.transforms import evaluation
from . import full_precision, modal_display, resolve, selection
from .action_properties import PanelProperties
from .properties import AxisProperties

_PRECISE = ("axis", "pivot", "angle", "slide", "onto_axis", "onto_pivot")


def settings(context: Context) -> PanelProperties:
    """The panel's values."""
    values: PanelProperties = untyped(context.scene).rotate_axis_angle
    return values


def set_axis(context: Context, axis: Axis) -> None:
    """Put a line into the panel, where it stays whatever is selected next."""
    panel = settings(context)
    for name, vector in (("axis", axis.direction), ("pivot", axis.pivot)):
        # A fit leaves dust where it means zero, which would show as "-0".
        dust = np.abs(vector) < 2e-7 * min(1, np.abs(vector).max())
        full_precision.store(panel, name, np.where(dust, 0.0, vector))
    panel.orientation, panel.pivot_point = "GLOBAL", "POINT"


def fill_from_panel(context: Context, operator: Operator) -> None:
    panel, own = untyped(settings(context)), untyped(operator.properties)
    for name in {*panel.bl_rna.properties.keys()} & {*own.bl_rna.properties.keys()}:
        if name not in {"rna_type", "name", "exact"} and not own.is_property_set(name):
            setattr(own, name, getattr(panel, name))


class Action(Operator):
    """Subclasses implement `run`, and `obstacle` if they cannot always be used."""

    bl_options = {"UNDO", "INTERNAL"}

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None

    def run(self, context: Context) -> Status:
        raise NotImplementedError

    @classmethod
    def poll(cls, context: Context) -> bool:
        if reason := cls.obstacle(context):
            cls.poll_message_set(reason)
        return reason is None

    def execute(self, context: Context) -> Status:
        try:
            return self.run(context)
        except RotationError as error:
            return self.refuse(error)
        finally:
            modal_display.redraw(context)  # Setting the panel's values from Python does not.

    def refuse(self, error: RotationError) -> Status:
        self.report({"ERROR"}, str(error))
        return {"CANCELLED"}

    def conclude(self, result: Result) -> Status:
        """Report a result, with all that went wrong in one warning."""
        result = by_object(result)
        if result.notes:
            self.report({"INFO"}, describe(result.notes))
        skipped = result.skipped and f"Skipped {describe(result.skipped)}"
        if problems := [text for text in (skipped, describe(result.warnings)) if text]:
            self.report({"WARNING"}, ". ".join(problems))
        return {"FINISHED"} if result.rotated else {"CANCELLED"}


class AxisAction(Action, AxisProperties):
    """Uses an axis on the selection. Subclasses add properties, and implement `apply`.

    Only `invoke` looks at the panel, so a script's call depends on its arguments alone.
    """

    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return selection.missing(context)

    def apply(self, context: Context) -> Status:
        raise NotImplementedError

    def invoke(self, context: Context, event: Event) -> Status:
        try:
            self.take_panel_values(context)
        except RotationError as error:
            return self.refuse(error)
        return self.execute(context)

    def take_panel_values(self, context: Context) -> None:
        """Fill in what the caller left out."""
        panel, own = settings(context), untyped(self.properties)
        fill_from_panel(context, self)
        for name in () if own.is_property_set("exact") else _PRECISE:
            if hasattr(own, name) and hasattr(panel, name):
                full_precision.set_entry(own, name, full_precision.recall(panel, name))

    def run(self, context: Context) -> Status:
        evaluation.update()  # Pivots and orientations read evaluated matrices.
        self.settle_values(context)
        return self.apply(context)

    def settle_values(self, context: Context) -> None:
        """Leave the properties so that the line in the Info editor replays this very run."""
        own = untyped(self.properties)
        for name in _PRECISE:
            if hasattr(own, name):
                full_precision.store(
                    own, name, full_precision.recall(own, name, logged=not self.options.is_repeat)
                )
        if own.orientation == "VIEW" and "view" not in full_precision.entries(own):
            full_precision.set_entry(own, "view", resolve.view_axes(context))

    def draw_axis(self) -> UILayout:
        """Start the Adjust Last Operation panel, and return its layout."""
        layout = not_none(self.layout)
        own = untyped(self.properties)
        layout.use_property_split = True
        layout.prop(own, "axis")
        layout.prop(own, "orientation")
        layout.prop(own, "pivot_point")
        if own.pivot_point == "POINT":
            layout.prop(own, "pivot")
        return layout


class ObjectAction(AxisAction):
    """Uses an axis on whole objects."""

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if context.mode != "OBJECT":
            return "Works on objects; switch to Object Mode"
        return selection.missing(context)
