"""The eyedropper that takes the axis from what is under the pointer."""

from bpy.types import Event

from ...core.axis import Axis
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ...scene.stubs import Context, not_none
from ..modal_display import Display, Hints
from ..panel_values import set_axis
from ..translation import iface_
from .axis_hover import axis_under
from .captions import caption
from .eyedropper import Eyedropper


class AxisEyedropper(Eyedropper):
    """Picks an axis with one click, or with two clicks on vertices."""

    toggle_key = "S"

    def use_axis(self, context: Context, pick: Pick) -> None:
        """Use the finished pick, which has an axis."""
        raise NotImplementedError

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        if self.first or event.ctrl:
            return pointer.vertex()
        return axis_under(pointer, self.jobs, surfaces_only=event.shift, whole_part=self.toggled)

    def _joined_to_first(self, pick: Pick) -> Pick:
        """Return the line from the first vertex to the pick, or the pick if it is the first."""
        if self.first is None:
            return pick
        return Pick(PickKind.TWO_VERTICES, pick.point, Axis.through(self.first.point, pick.point))

    def display_for(self, context: Context, pick: Pick | None) -> Display:
        display = Display(new_axis=True)
        if self.first:
            display.picks.append(self.first)
        if pick:
            pick = self._joined_to_first(pick)
            display.picks.append(pick)
            display.caption = caption(context, pick)
        return display

    def click_hint(self) -> str:
        if self.first:
            return iface_("Second Vertex")
        if self.toggled:
            return iface_("Pick Symmetric Part")
        return iface_("Pick Edge, Face, Hole or Vertex")

    def key_hints(self) -> Hints:
        if self.first:
            return []
        if self.toggled:
            return [("EVENT_S", iface_("Edges and Faces"))]
        return [
            ("EVENT_CTRL", iface_("Vertices Only")),
            ("EVENT_SHIFT", iface_("Surfaces Only")),
            ("EVENT_S", iface_("Symmetry of Part")),
        ]

    def take(self, context: Context, pick: Pick) -> bool:
        pick = self._joined_to_first(pick)
        if pick.axis is None:
            return False
        self.use_axis(context, pick)
        return True


class ROTATE_AXIS_ANGLE_OT_pick_axis(AxisEyedropper):
    """Pick the axis from an edge, a flat face, a hole, a shaft, a symmetric part or two vertices"""

    bl_idname = "rotate_axis_angle.pick_axis"
    bl_label = "Pick Axis"

    def use_axis(self, context: Context, pick: Pick) -> None:
        set_axis(context, not_none(pick.axis))
        self.report({"INFO"}, f"{iface_('Axis')}: {caption(context, pick)}")
