"""The operator that swings the hinge of the selected part while the hinge's dial is dragged."""

from bpy.types import Event, Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.rotation_batch import Rotations
from ...scene.actions.rotate_transforms import rotate_transforms
from ...scene.animation import auto_keying
from ...scene.journal import Journal
from ...scene.result import Result
from ...scene.stubs import Context, Status, not_none
from ...scene.transforms import evaluation, hinges
from .. import full_precision
from ..actions.drive_hinge import HingeOperator, active_hinge
from ..declarations import float_property
from ..modal_display import Display
from ..properties import ExactProperties
from .drag import DialDrag
from .pointer_angle import PointerAngle


def hinge_of_selection(context: Context) -> Object | None:
    """Return the active hinge, if it is the nearest hinge of every selected object."""
    hinge = active_hinge(context)
    if hinge is None or not context.selected_objects:
        return None
    if all(hinges.hinge_above(obj) == hinge for obj in context.selected_objects):
        return hinge
    return None


class ROTATE_AXIS_ANGLE_OT_swing_hinge(DialDrag, HingeOperator, ExactProperties):
    """Drag to swing the hinge of the selected part"""

    bl_idname = "rotate_axis_angle.swing_hinge"
    bl_label = "Swing Hinge"

    angle: float_property(
        name="Angle",
        description="The angle to add to the hinge's angle",
        subtype="ANGLE",
        precision=3,
        step=100,
    )

    def prepare(self, context: Context) -> Axis:
        self._hinge = not_none(active_hinge(context))
        self._axis = hinges.axis_of(self._hinge)
        self._start_angle = hinges.shown_angle(self._hinge, self._hinge.rotation_euler.z)
        return self._axis

    def dragged_angle(self, context: Context, event: Event, pointer: PointerAngle) -> float:
        # The user sees the part stop at a limit, so dragging past one needs no warning.
        wanted = self._start_angle + super().dragged_angle(context, event, pointer)
        return hinges.clamp(wanted, hinges.limits(self._hinge)) - self._start_angle

    def try_angle(self, context: Context, angle: float, journal: Journal) -> None:
        _swing(context, self._hinge, _rotation(self._axis, angle), journal, final=False)

    def display_for(self, angle: float) -> Display:
        axes = _rotation(self._axis, 0.0)
        return Display(angle=angle, axes=axes, is_applied=True, show_ring=True)

    def run(self, context: Context) -> Status:
        hinge = not_none(active_hinge(context))
        evaluation.ensure_evaluated([hinge])
        full_precision.make_replayable(self)
        rotation = _rotation(hinges.axis_of(hinge), float(full_precision.recall(self, "angle")))
        with Journal() as journal:
            result = _swing(context, hinge, rotation, journal, final=True)
        return self.report_result(result)


def _swing(
    context: Context, hinge: Object, rotation: Rotations, journal: Journal, *, final: bool
) -> Result:
    """Rotate the hinge about its own axis. Only the `final` step of a drag is keyed and checked.

    Raises `RotationError` if the hinge's angle cannot hold the rotation.
    """
    parent_inverse = hinge.matrix_parent_inverse.copy()
    auto_key = final and auto_keying.is_on(context.scene)
    result = rotate_transforms([hinge], rotation, journal, auto_key=auto_key, verify=final)
    if hinge.matrix_parent_inverse != parent_inverse:
        raise RotationError(
            f'A parent of "{hinge.name}" has been scaled unevenly, so swinging would distort its '
            "parts; scale that parent equally along all axes"
        )
    return result


def _rotation(axis: Axis, angle: float) -> Rotations:
    return Rotations.of(1, axis.direction, axis.pivot, angle)
