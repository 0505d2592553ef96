"""The angle from the points, faces or obstacle under the pointer."""

from bpy.props import EnumProperty
from bpy.types import Event

from ...core.checks import RotationError
from ...core.finders import angle_to_target
from ...core.finders.angle_to_target import Swing
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ...scene.stubs import Context
from .. import full_precision, modal_display, resolve, units
from ..base import settings
from ..properties import FRESH
from .eyedropper import Eyedropper
from .until_contact import UntilContact


class ROTATE_AXIS_ANGLE_OT_pick_angle(Eyedropper):
    """Measure the angle about the axis from a point or face to another, or to an obstacle"""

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
            ("CONTACT", "Until Contact", "Pick an obstacle that the selection should stop at"),
            (
                "POINT_TO_FACE",
                "Point to Face",
                "Pick a point, then a face whose plane it should swing to",
            ),
        ),
        options=FRESH,
    )

    toggle_key = "R"

    def prepare(self, context: Context) -> None:
        self._axis = resolve.single_axis(context, settings(context))
        if self.mode == "CONTACT":
            self._contact = UntilContact(context, self._axis, self.jobs)

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        if self.mode == "CONTACT":
            return Pick(PickKind.OBJECT, pointer.hit.point, object_name=pointer.hit.owner)
        wants_point = self.mode == "POINTS" or (self.mode == "POINT_TO_FACE" and not self.first)
        return pointer.point() if wants_point else pointer.face()

    def _measure(self, pick: Pick) -> Swing | None:
        """None for the first of two picks."""
        if self.mode == "CONTACT":
            return Swing(self._contact.angle(pick.name, pick.point, self.toggled), 0.0)
        if self.first is None:
            return None
        if self.first.axis and pick.axis:
            against = self.mode == "AGAINST"
            return angle_to_target.face_to_face(self._axis, self.first.axis, pick.axis, against)
        if pick.axis:
            return angle_to_target.point_to_face(
                self._axis, self.first.point, pick.axis, self.toggled
            )
        return angle_to_target.point_to_point(self._axis, self.first.point, pick.point)

    def describe(self, context: Context, pick: Pick | None) -> modal_display.Display:
        display = modal_display.Display([each for each in (self.first, pick) if each], angle=0.0)
        found = pick and self._measure(pick)
        if pick and found and self.mode == "CONTACT":
            display.angle = found.angle
            display.caption = (
                f'{"Until it touches" if found.angle else "Already against"} "{pick.name}"'
            )
        elif self.first and found:
            display.angle, display.start = found.angle, self.first.point
            display.caption = _miss(context, found)
        elif pick:
            display.caption = pick.name
        return display

    def hints(self) -> modal_display.Hints:
        other_way = ("EVENT_R", "Other Way Round")
        if self.mode == "CONTACT":
            return [("MOUSE_LMB", "Obstacle"), other_way]
        if self.mode == "POINT_TO_FACE" and self.first:
            return [("MOUSE_LMB", "Face to Reach"), other_way]
        what = "Point" if self.mode in {"POINTS", "POINT_TO_FACE"} else "Face"
        return [("MOUSE_LMB", f"{what} to Reach" if self.first else f"{what} That Turns")]

    def take(self, context: Context, pick: Pick) -> bool:
        found = self._measure(pick)
        if found is None:
            angle_to_target.require_lever(self._axis, pick.axis or pick.point, "first")
            return False
        if self.mode == "CONTACT" and not found.angle:
            raise RotationError(
                f'The selection is against "{pick.name}" already; press R for the other way round'
            )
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
