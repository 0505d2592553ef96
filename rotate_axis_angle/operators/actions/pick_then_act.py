"""Eyedroppers that start an action as soon as the axis is picked.

The action makes the undo step, and it is what Adjust Last Operation shows.
"""

import bpy
from bpy.types import Event

from ...core.axis import Axis
from ...core.finders.surfaces.feature import SurfaceKind
from ...scene.finders.snapping import Pick, PickKind
from ...scene.stubs import Context, Status, not_none, untyped
from .. import full_precision, resolve, selection
from ..finders.pick_axis import AxisEyedropper
from ..modal_display import Display
from ..panel_values import set_axis, settings
from .align import alignment


class _PickThenAct(AxisEyedropper):
    """Picks an axis, and then calls `start_action`."""

    bl_options = set()

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        return super().why_disabled(context) or selection.why_empty(context)

    def start_action(self, context: Context) -> None:
        """Call the action's operator. The eyedropper has ended by now."""
        raise NotImplementedError

    def modal(self, context: Context, event: Event) -> Status:
        status = super().modal(context, event)
        if "FINISHED" in status:
            try:
                self.start_action(context)
            except RuntimeError as error:  # This is how `bpy.ops` passes on an error report.
                self.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
        return status


class ROTATE_AXIS_ANGLE_OT_pick_and_turn(_PickThenAct):
    """Pick an axis, then rotate the selection around it with the pointer or by typing an angle"""

    bl_idname = "rotate_axis_angle.pick_and_turn"
    bl_label = "Pick and Turn"

    def use_axis(self, context: Context, pick: Pick) -> None:
        set_axis(context, not_none(pick.axis))

    def start_action(self, context: Context) -> None:
        untyped(bpy.ops).rotate_axis_angle.dial("INVOKE_REGION_WIN", True, loose=True)


class ROTATE_AXIS_ANGLE_OT_pick_align(_PickThenAct):
    """Pick a hole, an edge or a face, and align the selection's axis to it"""

    bl_idname = "rotate_axis_angle.pick_align"
    bl_label = "Align to Picked Axis"

    def prepare(self, context: Context) -> None:
        self._source = resolve.single_axis(context, settings(context))

    def _target_of(self, pick: Pick) -> Axis:
        """Return the picked axis, pointing the way that the selection's axis should point."""
        axis = not_none(pick.axis)
        opposite = Axis(-axis.direction, axis.pivot)
        if pick.kind is SurfaceKind.FLAT:
            return opposite  # Two faces that lie against each other have opposite normals.
        if pick.kind is PickKind.TWO_VERTICES:
            return axis  # The order of the clicks gives the direction.
        # Any other line has no direction of its own, so take the smaller rotation.
        if axis.direction @ self._source.direction < 0:
            return opposite
        return axis

    def display_for(self, context: Context, pick: Pick | None) -> Display:
        display = super().display_for(context, pick)
        if pick and display.picks[-1].axis:
            target = self._target_of(display.picks[-1])
            count = len(selection.owners(context))
            display.ghost_rotations = alignment(self._source, target, settings(context), count)
        return display

    def use_axis(self, context: Context, pick: Pick) -> None:
        self._target = self._target_of(pick)

    def start_action(self, context: Context) -> None:
        panel = settings(context)
        target = {"onto_axis": self._target.direction, "onto_pivot": self._target.pivot}
        source = {name: full_precision.recall(panel, name) for name in ("axis", "pivot")}
        exact = full_precision.text_of(source | target)
        untyped(bpy.ops).rotate_axis_angle.align(
            "INVOKE_DEFAULT", True, onto="LINE", exact=exact, **target
        )
