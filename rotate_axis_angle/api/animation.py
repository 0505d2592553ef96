"""Insert the keyframes of a rotation about an axis."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..core.motion.timing import Timing
from ..scene.actions.animate import animate_rotation
from ..scene.journal import Journal
from ..scene.result import Result
from .arguments import require_integer, require_objects, require_rotations, require_text


def animate_objects(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    frame_start: int,
    frame_end: int,
    easing: str = "LINEAR",
    slide: float = 0.0,
) -> Result:
    """Insert keyframes that rotate objects about an axis over a range of frames.

    Args:
        objects: The objects. Each starts from where it is at `frame_start`.
        axis: The line to rotate about.
        angle: The angle in radians. It may be more than a full turn.
        frame_start: The frame at which the rotation starts.
        frame_end: The frame at which it ends.
        easing: How the speed changes: "LINEAR", "EASE_IN", "EASE_OUT" or "EASE_IN_OUT".
        slide: How far to move along the axis as well, in Blender units.

    Returns:
        A `Result`.

    Raises:
        RotationError: If an argument is not valid, or if keyframes cannot move one of the objects
            rigidly. Then no object gets keyframes.

    Example:
        >>> cube = bpy.data.objects["Cube"]
        >>> result = api.animate_objects([cube], core.Axis((0, 0, 1), (2, 0, 0)), math.pi, 1, 25)
        >>> bpy.context.scene.frame_set(25)
        >>> round(cube.location.x, 5)
        4.0
    """
    timing = Timing(
        require_integer(frame_start, "start frame"),
        require_integer(frame_end, "end frame"),
        require_text(easing, "easing"),
    )
    objects = require_objects(objects)
    rotations = require_rotations(len(objects), axis, angle, slide)
    with Journal() as journal:
        return animate_rotation(objects, rotations, timing, journal)
