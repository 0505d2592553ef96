"""The angle from the selection to the obstacle under the pointer."""

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.vectors import Floats, cross, dot
from ...scene.finders.contact import angle_to_contact, center_of
from ...scene.stubs import Context
from .. import modes, selection
from ..translation import iface_
from .jobs import Jobs


class UntilContact:
    """Measures how far the selected objects can rotate before they touch an obstacle."""

    def __init__(self, context: Context, axis: Axis, jobs: Jobs) -> None:
        reason = modes.OBJECT.why_excluded(context) or selection.why_empty(context)
        if reason:
            raise RotationError(reason)
        self._axis = axis
        self._jobs = jobs
        self._scene = context.scene
        self._objects = selection.objects(context)
        # A positive angle starts to move the selection in this direction.
        self._forward = cross(axis.direction, center_of(self._objects) - axis.pivot)

    def angle(self, obstacle_name: str, point: Floats, other_way: bool) -> float:
        """Return the angle of first contact, when the selection starts toward the given point.

        Taking the smaller angle would be wrong: a lid that is wide open is nearer to the back of
        its box. Raises `Pending` while the search goes on.
        """
        reverse = bool(dot(self._forward, point - self._axis.pivot) < 0)
        if other_way:
            reverse = not reverse
        obstacle = self._scene.objects[obstacle_name]
        return self._jobs.outcome(
            (obstacle_name, reverse, self._scene.frame_current),
            iface_("Finding the contact"),
            lambda: angle_to_contact(self._objects, self._axis, [obstacle], reverse),
        )
