"""Copy objects around an axis."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..scene.actions.copy_around import copy_objects
from ..scene.journal import Journal
from ..scene.result import object_of
from .arguments import require_flag, require_integer, require_objects, require_rotations
from .python_warnings import issue_warnings


def copy_around(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    count: int,
    linked: bool = True,
    slide: float = 0.0,
    include_children: bool = False,
    keep_orientation: bool = False,
) -> list[Object]:
    """Make copies of objects, in equal steps around an axis.

    If a copy does not look like its original, a Python warning says why.

    Args:
        objects: The objects to copy.
        axis: The line to rotate about.
        angle: The angle of the last copy, in radians. With a full turn and no slide, the copies and
            the original are spread evenly around the circle instead.
        count: How many copies to make of each object.
        linked: Let the copies share their data, such as the mesh, with the originals.
        slide: How far along the axis the last copy is, in Blender units.
        include_children: Copy the objects' children too.
        keep_orientation: Move the copies around the axis by their origins, without rotating them,
            like the cabins of a Ferris wheel. A copied child stays with its copied parent.

    Returns:
        The new objects: all those of the first step, then those of the second, and so on.

    Raises:
        RotationError: If an argument is not valid, if the copies would all be in one place or be
            more than 100,000 objects, or if a copy cannot be rotated.

    Example:
        >>> cube = bpy.data.objects["Cube"]
        >>> copies = api.copy_around([cube], core.Axis((0, 0, 1), (3, 0, 0)), math.tau, count=3)
        >>> [copy.location.x for copy in copies]
        [3.0, 6.0, 3.0]
    """
    objects = require_objects(objects)
    with Journal() as journal:
        result = copy_objects(
            objects,
            require_rotations(len(objects), axis, angle, slide),
            require_integer(count, "count"),
            journal,
            linked=require_flag(linked, "linked"),
            include_children=require_flag(include_children, "include_children"),
            keep_orientation=require_flag(keep_orientation, "keep_orientation"),
        )
    issue_warnings(result)
    return [object_of(copy) for copy in result.rotated]
