"""The eyedropper that measures the angle between points or faces, or up to an obstacle."""

from bpy.types import Event

from ...core.checks import RotationError
from ...core.finders import angle_to_target
from ...core.finders.angle_to_target import TargetAngle
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ...scene.stubs import Context
from .. import full_precision, resolve, units
from ..declarations import enum_property
from ..modal_display import Display, Hints
from ..panel_values import settings
from ..translation import iface_
from .captions import name_of
from .eyedropper import Eyedropper
from .until_contact import UntilContact

_MODES = (
    ("POINTS", "Point to Point", "Pick a point, then the point that it should rotate to"),
    ("AGAINST", "Face Against Face", "Pick a face, then the face that it should lie flat against"),
    ("LEVEL", "Face Level with Face", "Pick a face, then a face whose direction it should take"),
    ("CONTACT", "Until Contact", "Pick an obstacle that the selection should stop at"),
    ("POINT_TO_FACE", "Point to Face", "Pick a point, then a face whose plane it should rotate to"),
)


class ROTATE_AXIS_ANGLE_OT_pick_angle(Eyedropper):
    """Measure the angle around the axis from one point or face to another, or to an obstacle"""

    bl_idname = "rotate_axis_angle.pick_angle"
    bl_label = "Pick Angle"

    mode: enum_property(name="Mode", items=_MODES)

    toggle_key = "R"

    def prepare(self, context: Context) -> None:
        self._axis = resolve.single_axis(context, settings(context))
        if self.mode == "CONTACT":
            self._contact = UntilContact(context, self._axis, self.jobs)

    def _wants_a_point(self) -> bool:
        """Return whether the next click takes a point, and not a face."""
        if self.mode == "POINT_TO_FACE":
            return self.first is None
        return bool(self.mode == "POINTS")

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        if self.mode == "CONTACT":
            return Pick(PickKind.OBJECT, pointer.hit.point, object_name=pointer.hit.owner)
        if self._wants_a_point():
            return pointer.point()
        return pointer.face()

    def _measure(self, pick: Pick) -> TargetAngle | None:
        """Return the rotation that reaches the pick, or None if it is the first of two."""
        if self.mode == "CONTACT":
            return TargetAngle(self._contact.angle(pick.object_name, pick.point, self.toggled), 0.0)
        first = self.first
        if first is None:
            return None
        if first.axis and pick.axis:
            against = self.mode == "AGAINST"
            return angle_to_target.face_to_face(self._axis, first.axis, pick.axis, against)
        if pick.axis:
            return angle_to_target.point_to_face(self._axis, first.point, pick.axis, self.toggled)
        return angle_to_target.point_to_point(self._axis, first.point, pick.point)

    def display_for(self, context: Context, pick: Pick | None) -> Display:
        display = Display([each for each in (self.first, pick) if each], angle=0.0)
        if pick is None:
            return display
        measured = self._measure(pick)
        if measured is None:
            display.caption = name_of(pick)
            return display
        display.angle = measured.angle
        if self.first:
            display.arc_start = self.first.point
            display.caption = _miss_text(context, measured)
        elif measured.angle:
            display.caption = iface_('Until it touches "{name}"').format(name=pick.object_name)
        else:
            display.caption = iface_('Already touches "{name}"').format(name=pick.object_name)
        return display

    def click_hint(self) -> str:
        if self.mode == "CONTACT":
            return iface_("Obstacle")
        if self.first and self._wants_a_point():
            return iface_("Point to Reach")
        if self.first:
            return iface_("Face to Reach")
        if self._wants_a_point():
            return iface_("Point That Rotates")
        return iface_("Face That Rotates")

    def key_hints(self) -> Hints:
        if self.mode == "CONTACT" or (self.mode == "POINT_TO_FACE" and self.first):
            return [("EVENT_R", iface_("Other Way Around"))]
        return []

    def take(self, context: Context, pick: Pick) -> bool:
        measured = self._measure(pick)
        if measured is None:
            angle_to_target.require_movable(self._axis, pick.axis or pick.point, "first")
            return False
        if self.mode == "CONTACT" and not measured.angle:
            raise RotationError(
                f'The selection already touches "{pick.object_name}"; '
                "press R to rotate the other way around"
            )
        full_precision.store(settings(context), "angle", measured.angle)
        message = f"Angle: {units.angle_text(context, measured.angle)}"
        miss = _miss_text(context, measured)
        if miss:
            self.report({"WARNING"}, f"{message}, which comes closest around this axis. {miss}")
        else:
            self.report({"INFO"}, message)
        return True


def _miss_text(context: Context, measured: TargetAngle) -> str:
    """Return by how much the rotation misses its target, or "" if it reaches it."""
    if measured.tilt:
        amount = units.angle_text(context, measured.tilt)
    elif measured.gap:
        amount = units.length_text(context, measured.gap)
    else:
        return ""
    return iface_("Off by {amount}").format(amount=amount)
