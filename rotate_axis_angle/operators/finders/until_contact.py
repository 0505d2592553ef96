"""The angle from the selection to the obstacle under the pointer."""

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.vectors import Floats, cross, dot
from ...scene.finders.contact import angle_to_contact, center_of
from ...scene.stubs import Context
from .. import selection
from .jobs import Jobs


class UntilContact:
    def __init__(self, context: Context, axis: Axis, jobs: Jobs) -> None:
        if context.mode != "OBJECT":
            raise RotationError("Until Contact works on objects; switch to Object Mode")
        if reason := selection.missing(context):
            raise RotationError(reason)
        self._axis, self._jobs, self._scene = axis, jobs, context.scene
        self._objects = selection.objects(context)
        self._forward = cross(axis.direction, center_of(self._objects) - axis.pivot)

    def angle(self, obstacle: str, point: Floats, other_way: bool) -> float:
        """The selection sets out toward the point on the obstacle. May raise `Pending`.

        The shorter way would not do: a lid that is wide open is nearer to the back of its box.
        """
        reverse = bool(dot(self._forward, point - self._axis.pivot) < 0) != other_way
        return self._jobs.outcome(
            (obstacle, reverse, self._scene.frame_current),
            "Finding the contact",
            lambda: angle_to_contact(
                self._objects, self._axis, [self._scene.objects[obstacle]], reverse
            ),
        )
