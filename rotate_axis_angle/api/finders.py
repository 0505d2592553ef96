"""Find an axis or an angle from the objects in a scene. Nothing here changes the scene."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..core.checks import RotationError
from ..core.progress import finish
from ..core.screw import Screw
from ..scene.finders import contact, part_symmetry, pick_surfaces, two_poses
from .arguments import require_axis, require_flag, require_integer, require_object, require_objects


def axis_at_face(obj: Object, face_index: int) -> Axis:
    """Return the axis that Pick finds on a face.

    Args:
        obj: A mesh object.
        face_index: The index of a face of the evaluated mesh, which is the mesh after modifiers.

    Returns:
        The axis of the bore, shaft, thread or other round surface that the face is part of. For a
        flat surface, the normal through its center.

    Raises:
        RotationError: If the object is not a mesh, has zero scale or has no such face, or if the
            surface is curved and has no single axis.

    Example:
        >>> _ = bpy.ops.mesh.primitive_cylinder_add(location=(4, 0, 0))
        >>> axis = api.axis_at_face(bpy.context.object, 0)
        >>> abs(axis.direction).round(5).tolist(), axis.pivot.round(5).tolist()[0]
        ([0.0, 0.0, 1.0], 4.0)
    """
    obj = require_object(obj)
    return pick_surfaces.axis_at_face(obj, require_integer(face_index, "face index"))


def axis_of_part(obj: Object, face_index: int | None = None) -> Axis:
    """Return the axis of rotational symmetry of a part, such as a gear or a nut.

    Args:
        obj: A mesh object.
        face_index: The index of a face of the evaluated mesh. The part is what is connected to that
            face. With None, the whole mesh is tried first, and then its largest part.

    Returns:
        The axis, with its pivot halfway along the part.

    Raises:
        RotationError: If the object is not a mesh, has zero scale or has no such face, or if the
            part has no axis of symmetry, or several alike as a cube has.

    Example:
        >>> _ = bpy.ops.mesh.primitive_cylinder_add(vertices=6, depth=0.5)
        >>> abs(api.axis_of_part(bpy.context.object).direction).round(5).tolist()
        [0.0, 0.0, 1.0]
    """
    obj = require_object(obj)
    if face_index is not None:
        face_index = require_integer(face_index, "face index")
    return part_symmetry.symmetry_of_part(obj, face_index).axis


def axis_between_poses(start: Object, end: Object) -> Screw:
    """Return the rotation that takes a part to a copy of it in another position.

    Args:
        start: The part in its first position.
        end: The copy. Its position may be in its transform, or applied to its mesh as long as the
            vertices are in the same order.

    Returns:
        A `core.Screw`, with the axis, the angle in radians and the slide in Blender units.

    Raises:
        RotationError: If the two differ in shape or scale, or are not rotated against each other.

    Example:
        >>> closed = bpy.data.objects["Cube"]
        >>> (opened,) = api.copy_around([closed], core.Axis((1, 0, 0), (0, 1, 1)), 0.5, count=1)
        >>> round(api.axis_between_poses(closed, opened).angle, 5)
        0.5
    """
    screw = two_poses.between_poses(require_object(start), require_object(end))
    if screw.angle == 0:
        raise RotationError(
            "The two poses differ by a straight move alone, which has no hinge; use Move"
        )
    return screw


def angle_to_contact(
    objects: Iterable[Object], axis: Axis, obstacles: Iterable[Object], reverse: bool = False
) -> float:
    """Return how far the objects can rotate before they touch an obstacle.

    Surfaces that rub from the start, such as a pin in its bore, do not stop the objects.

    Args:
        objects: The objects that would rotate, together with their children.
        axis: The line to rotate about.
        obstacles: The objects that stand still.
        reverse: Rotate clockwise instead of counterclockwise.

    Returns:
        The angle of the first contact in radians, which is negative with `reverse`.

    Raises:
        RotationError: If the objects touch nothing in a full turn, or have no geometry.

    Example:
        >>> _ = bpy.ops.mesh.primitive_plane_add(size=20, location=(0, 0, -1))
        >>> floor, cube = bpy.context.object, bpy.data.objects["Cube"]
        >>> edge = core.Axis((0, 1, 0), pivot=(1, 0, -1))
        >>> round(math.degrees(api.angle_to_contact([cube], edge, [floor])), 3)
        90.0
    """
    work = contact.angle_to_contact(
        require_objects(objects),
        require_axis(axis),
        require_objects(obstacles),
        require_flag(reverse, "reverse"),
    )
    return finish(work)
