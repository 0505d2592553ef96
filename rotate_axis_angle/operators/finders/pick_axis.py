"""The axis from what is under the pointer."""

from bpy.types import Event

from ...core.axis import Axis
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ...scene.stubs import Context
from .. import modal_display
from ..base import set_axis
from .axis_hover import axis_under, caption
from .eyedropper import Eyedropper


class AxisEyedropper(Eyedropper):
    """Picks an axis with one click, or with two on vertices. Subclasses implement `use`."""

    toggle_key = "S"

    def use(self, context: Context, axis: Axis, name: str) -> None:
        raise NotImplementedError

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        if self.first or event.ctrl:
            return pointer.vertex()
        return axis_under(pointer, self.jobs, surfaces_only=event.shift, whole_part=self.toggled)

    def completed(self, pick: Pick) -> Pick:
        """The pick, or the line to it from the first vertex."""
        if self.first is None:
            return pick
        return Pick(PickKind.TWO_VERTICES, pick.point, Axis.through(self.first.point, pick.point))

    def describe(self, context: Context, pick: Pick | None) -> modal_display.Display:
        pick = pick and self.completed(pick)
        picks = [each for each in (self.first, pick) if each]
        return modal_display.Display(
            picks, new_axis=True, caption=caption(context, pick) if pick else ""
        )

    def hints(self) -> modal_display.Hints:
        if self.first:
            return [("MOUSE_LMB", "Second Vertex")]
        if self.toggled:
            return [("MOUSE_LMB", "Pick Symmetric Part"), ("EVENT_S", "Edges and Faces")]
        return [
            ("MOUSE_LMB", "Pick Edge, Face, Bore or Vertex"),
            ("EVENT_CTRL", "Vertices Only"),
            ("EVENT_SHIFT", "Surfaces Only"),
            ("EVENT_S", "Symmetry of Part"),
        ]

    def take(self, context: Context, pick: Pick) -> bool:
        pick = self.completed(pick)
        if pick.axis:
            self.use(context, pick.axis, caption(context, pick))
        return pick.axis is not None


class ROTATE_AXIS_ANGLE_OT_pick_axis(AxisEyedropper):
    """Take the axis from an edge, a flat face, a bore, a shaft, a symmetric part or two vertices"""

    bl_idname = "rotate_axis_angle.pick_axis"
    bl_label = "Pick Rotation Axis"

    def use(self, context: Context, axis: Axis, name: str) -> None:
        set_axis(context, axis)
        self.report({"INFO"}, f"Axis: {name}")
