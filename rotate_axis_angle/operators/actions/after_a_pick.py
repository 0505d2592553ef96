"""Eyedroppers that go straight on to an action, which then has the undo step and the redo panel."""

import bpy
from bpy.types import Event

from ...core.axis import Axis
from ...scene.finders.snapping import Pick
from ...scene.stubs import Context, Status, untyped
from .. import full_precision, modal_display, resolve, selection
from ..base import set_axis, settings
from ..finders.pick_axis import AxisEyedropper
from .align import alignment


class _PickThenAct(AxisEyedropper):
    bl_options = set()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return super().obstacle(context) or selection.missing(context)

    def act(self, context: Context) -> None:
        raise NotImplementedError

    def modal(self, context: Context, event: Event) -> Status:
        status = super().modal(context, event)
        if "FINISHED" in status:
            try:
                self.act(context)
            except RuntimeError as error:  # The action's refusal.
                self.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
        return status


class ROTATE_AXIS_ANGLE_OT_pick_and_turn(_PickThenAct):
    """Pick an axis, then turn the selection about it with the pointer or by a typed angle"""

    bl_idname = "rotate_axis_angle.pick_and_turn"
    bl_label = "Pick and Turn"

    def use(self, context: Context, axis: Axis, name: str) -> None:
        set_axis(context, axis)

    def act(self, context: Context) -> None:
        untyped(bpy.ops).rotate_axis_angle.dial("INVOKE_REGION_WIN", True, loose=True)


class ROTATE_AXIS_ANGLE_OT_pick_align(_PickThenAct):
    """Pick the bore, edge or face that the selection's axis should be lined up with"""

    bl_idname = "rotate_axis_angle.pick_align"
    bl_label = "Align to Picked Axis"

    def prepare(self, context: Context) -> None:
        self._source = resolve.single_axis(context, settings(context))

    def _target(self, axis: Axis, name: str) -> Axis:
        """A face goes against a face. A line has no way of its own, so the nearer one is taken."""
        if name.startswith("Flat"):
            backward = True
        else:
            backward = not self.first and bool(axis.direction @ self._source.direction < 0)
        return Axis(-axis.direction, axis.pivot) if backward else axis

    def describe(self, context: Context, pick: Pick | None) -> modal_display.Display:
        display = super().describe(context, pick)
        if pick and (axis := display.picks[-1].axis):
            target, count = self._target(axis, pick.name), len(selection.owners(context))
            display.turns = alignment(self._source, target, settings(context), count)
        return display

    def use(self, context: Context, axis: Axis, name: str) -> None:
        self._chosen = self._target(axis, name)

    def act(self, context: Context) -> None:
        line = {"onto_axis": self._chosen.direction, "onto_pivot": self._chosen.pivot}
        panel = settings(context)
        exact = {name: full_precision.recall(panel, name) for name in ("axis", "pivot")} | line
        untyped(bpy.ops).rotate_axis_angle.align(
            "INVOKE_DEFAULT", True, onto="LINE", exact=full_precision.text_of(exact), **line
        )
