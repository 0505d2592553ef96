"""The angle from two points or two faces under the pointer."""

from bpy.props import EnumProperty
from bpy.types import Context, Event

from ...core.finders import angle_to_target
from ...core.finders.angle_to_target import Swing
from ...scene.finders.snapping import Pick, Pointer
from .. import full_precision, modal_display, resolve, units
from ..base import settings
from ..properties import FRESH
from .eyedropper import Eyedropper


class ROTATE_AXIS_ANGLE_OT_pick_angle(Eyedropper):
    """Measure the angle about the axis that takes one point or face to another"""

    bl_idname = "rotate_axis_angle.pick_angle"
    bl_label = "Pick Rotation Angle"

    mode: EnumProperty(
        name="Mode",
        items=(
            ("POINTS", "Point to Point", "Pick a point, then where it should swing to"),
            (
                "AGAINST",
                "Face Against Face",
                "Pick a face, then the one it should lie flat against",
            ),
            (
                "LEVEL",
                "Face Level with Face",
                "Pick a face, then one that it should face the same way as",
            ),
        ),
        options=FRESH,
    )

    def prepare(self, context: Context) -> None:
        self._axis = resolve.single_axis(context, settings(context))

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        return pointer.point() if self.mode == "POINTS" else pointer.face()

    def _measure(self, first: Pick, second: Pick) -> Swing:
        if first.axis and second.axis:
            return angle_to_target.face_to_face(
                self._axis, first.axis, second.axis, self.mode == "AGAINST"
            )
        return angle_to_target.point_to_point(self._axis, first.point, second.point)

    def describe(self, context: Context, pick: Pick | None) -> modal_display.Display:
        display = modal_display.Display([each for each in (self.first, pick) if each], angle=0.0)
        if self.first and pick:
            found = self._measure(self.first, pick)
            display.angle, display.start = found.angle, self.first.point
            display.caption = _miss(context, found)
        elif pick:
            display.caption = pick.name
        return display

    def hints(self) -> modal_display.Hints:
        what = "Point" if self.mode == "POINTS" else "Face"
        return [("MOUSE_LMB", f"{what} to Reach" if self.first else f"{what} That Turns")]

    def take(self, context: Context, pick: Pick) -> bool:
        if self.first is None:
            angle_to_target.require_lever(self._axis, pick.axis or pick.point, "first")
            return False
        found = self._measure(self.first, pick)
        full_precision.store(settings(context), "angle", found.angle)
        text = f"Angle: {units.angle_text(context, found.angle)}"
        if miss := _miss(context, found):
            self.report({"WARNING"}, f"{text} is the closest about this axis. {miss}")
        else:
            self.report({"INFO"}, text)
        return True


def _miss(context: Context, found: Swing) -> str:
    if found.tilt:
        return f"Off by {units.angle_text(context, found.tilt)}"
    return f"Off by {units.length_text(context, found.gap)}" if found.gap else ""
