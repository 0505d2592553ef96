"""Find the objects that are sheared relative to their parent, which an exported file cannot hold.

glTF and FBX give each object a location, a rotation and a scale relative to its parent. In Blender
the parent inverse comes between the two. If it has an uneven scale, which it needs to cancel that
of the parent, the object's axes need not be perpendicular as seen from the parent.
"""

from collections.abc import Iterable

import numpy as np
from bpy.types import Object

from ...core.motion import orientations
from ...core.rotation import rotation_matrix
from ...core.vectors import Bools, Floats, max_abs, unit, unit_columns
from ..animation import fcurves, keyframes
from ..result import Result, add_message
from ..transforms import evaluation, hinges, parents
from ..transforms.bulk_properties import BulkProperties, enum_numbers
from ..transforms.channels import Channels, channel_count, rotation_path
from ..transforms.object_hierarchy import ObjectHierarchy

_TOLERANCE = 1e-4
"""In radians: how far axes may be from perpendicular. That is 0.1 mm on a part of 1 m."""

_TRIAL_STEP = 0.7
"""This is added to a rotation channel to try it. It is far from any multiple of a right angle."""

_CAUSE = "it is sheared relative to its parent by an uneven scale, which glTF and FBX cannot keep"


def warn_of_shear(objects: Iterable[Object], result: Result, spin_axis: int | None = None) -> None:
    """Add a warning for each of the `sheared_objects`."""
    for obj in sheared_objects(objects, spin_axis):
        remedy = "before you export, use Add Hinge on it, which removes the shear and moves nothing"
        if parents.is_deformed_by_parent(obj):
            remedy = "to export it, undo, apply the scale of its parent, and do this again"
        add_message(result.warnings, obj, f"{_CAUSE}; {remedy}")


def sheared_objects(objects: Iterable[Object], spin_axis: int | None = None) -> list[Object]:
    """Return the objects that are sheared now, or that their animation or hinge angle shears.

    `spin_axis` is the index of a local axis that the user is about to rotate the objects around.
    """
    children = [obj for obj in objects if obj.parent]
    if not children:
        return []
    spaces = spaces_in_parents(children)[:, :3, :3]
    uneven = np.flatnonzero(_has_uneven_scale(spaces))
    children = [children[i] for i in uneven.tolist()]
    if not children:
        return []

    channels = Channels(children)
    spaces = spaces[uneven]
    is_sheared = has_shear(spaces @ channels.basis[:, :3, :3])
    if spin_axis is not None:
        spin = rotation_matrix(np.eye(3)[spin_axis], _TRIAL_STEP)
        without_scale = unit_columns(channels.basis[:, :3, :3])
        is_sheared |= has_shear(spaces @ without_scale @ spin)
    for i, obj in enumerate(children):
        if not is_sheared[i] and (indices := _changing_rotation_channels(obj)):
            size = channel_count(obj.rotation_mode)
            trial_values = channels.rotation[i, :size] + _TRIAL_STEP * np.eye(size)[indices]
            rotations = orientations.to_matrices(obj.rotation_mode, trial_values)
            is_sheared[i] = has_shear(spaces[i] @ channels.delta_rotation[i] @ rotations).any()
    return [children[i] for i in np.flatnonzero(is_sheared).tolist()]


def has_shear(matrices: Floats) -> Bools:
    """Return which matrices (..., 3, 3) have columns that are not perpendicular to each other."""
    axes = unit(matrices.swapaxes(-1, -2))
    cosines = (axes * np.roll(axes, 1, axis=-2)).sum(axis=-1)
    return max_abs(cosines) > _TOLERANCE


def spaces_in_parents(children: list[Object]) -> Floats:
    """Return each child's parent space (n, 4, 4), relative to its parent object or bone.

    That is the parent inverse, except under vertices, which do not pass on the parent's scale.
    """
    properties = BulkProperties(children)
    spaces = properties.matrices("matrix_parent_inverse")
    vertex_types = [enum_numbers("parent_type")[name] for name in ("VERTEX", "VERTEX_3")]
    on_vertices = np.flatnonzero(np.isin(properties.choices("parent_type"), vertex_types))
    if len(on_vertices):
        objects = [children[i] for i in on_vertices.tolist()]
        in_world = ObjectHierarchy(objects).parent_spaces[: len(objects)]
        parent_objects = [obj.parent for obj in objects if obj.parent]
        parent_worlds = evaluation.world_matrices(parent_objects, replay=False)
        spaces[on_vertices] = np.linalg.pinv(np.nan_to_num(parent_worlds)) @ in_world
    return spaces


def _has_uneven_scale(matrices: Floats) -> Bools:
    """Return which matrices (n, 3, 3) stretch some directions more than others."""
    products = matrices.swapaxes(1, 2) @ matrices
    squared_scale = np.trace(products, axis1=1, axis2=2) / 3
    deviations = products - squared_scale[:, None, None] * np.eye(3)
    is_uneven: Bools = max_abs(deviations.reshape(-1, 9)) > _TOLERANCE * squared_scale
    return is_uneven


def _changing_rotation_channels(obj: Object) -> list[int]:
    """Return the indices of the rotation channels that are meant to take other values."""
    if hinges.is_hinge(obj):
        return [hinges.ANGLE_INDEX]
    if obj.animation_data is None:
        return []
    path = rotation_path(obj.rotation_mode)
    if path in fcurves.strip_paths(obj):
        return list(range(channel_count(obj.rotation_mode)))
    indices = [each.array_index for each in obj.animation_data.drivers if each.data_path == path]
    for index, curve in fcurves.find(obj, path).items():
        if fcurves.plays(curve) and not keyframes.is_flat(curve):
            indices.append(index)
    return indices
