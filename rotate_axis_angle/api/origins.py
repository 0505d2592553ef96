"""Put an object's origin or a bone on an axis, so that one rotation channel spins it."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..scene.actions.bone_to_axis import move_bone_to_axis
from ..scene.actions.origin_to_axis import move_origins_to_axis
from ..scene.journal import Journal
from ..scene.result import Result
from .arguments import (
    require_armature,
    require_axis,
    require_bone_names,
    require_flag,
    require_objects,
    require_text,
)


def origin_to_axis(
    objects: Iterable[Object],
    axis: Axis,
    local_axis: str = "Z",
    make_single_user: bool = False,
    keep_linked: bool = False,
) -> Result:
    """Put each object's origin on the pivot, and one of its local axes along the line.

    The geometry and the children stay in place. Afterwards, the rotation channel of that local axis
    spins the object about the line.

    Args:
        objects: The objects.
        axis: The line, with the pivot that becomes the origin.
        local_axis: The local axis to point along the line: "X", "Y" or "Z".
        make_single_user: Give an object its own copy of data that has other users.
        keep_linked: Change data that has other users once, and give those users new transforms
            that keep them in place. Of several `objects` with the same data, the one at the pivot
            goes to the axis, or else the first. If one user cannot stay in place, such as an
            animated one, all are skipped. It has no effect if `make_single_user` is on.

    Returns:
        A `Result`. An object whose origin cannot move, such as a light, is in its `skipped`.

    Raises:
        RotationError: If an argument is not valid, or if the data has other users and both
            `make_single_user` and `keep_linked` are off.

    Example:
        >>> door = bpy.data.objects["Cube"]
        >>> result = api.origin_to_axis([door], core.Axis((0, 0, 1), pivot=(1, 1, 0)))
        >>> tuple(door.location)
        (1.0, 1.0, 0.0)
    """
    objects = require_objects(objects)
    axis = require_axis(axis)
    local_axis = require_text(local_axis, "local axis")
    make_single_user = require_flag(make_single_user, "make_single_user")
    keep_linked = require_flag(keep_linked, "keep_linked")
    with Journal() as journal:
        return move_origins_to_axis(
            objects, axis, local_axis, make_single_user, journal, keep_linked=keep_linked
        )


def bone_to_axis(armature: Object, name: str, axis: Axis) -> Result:
    """Put a bone's head on the pivot, and its Y axis along the line. It works in any mode.

    The meshes that the bone deforms, and its children, stay in place.

    Args:
        armature: An armature object.
        name: The name of the bone.
        axis: The line, with the pivot that becomes the bone's head.

    Returns:
        A `Result`. It lists the armature, and its messages name the bone.

    Raises:
        RotationError: If an argument is not valid, if the bone is locked, or if the armature is
            shared, linked or overridden, or has zero scale.

    Example:
        >>> _ = bpy.ops.object.armature_add()
        >>> rig = bpy.context.object
        >>> result = api.bone_to_axis(rig, "Bone", core.Axis((1, 0, 0), pivot=(0, 0, 2)))
        >>> rig.data.bones["Bone"].head_local.z
        2.0
    """
    armature = require_armature(armature)
    (name,) = require_bone_names(armature, [name])
    axis = require_axis(axis)
    with Journal() as journal:
        return move_bone_to_axis(armature, name, axis, journal)
