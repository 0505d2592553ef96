"""The new channels of an object whose origin moves."""

from dataclasses import dataclass

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.motion import orientations
from ...core.vectors import Floats, affine, determinant, distortion, length, unit, unit_columns
from ..geometry.splines import is_2d_curve
from ..journal import Journal
from ..transforms import parents
from .spin_angles import EULER_ORDERS, angles_along

_Z = 2

_CHANNEL_ROUNDING = 1e-6
"""A smaller change to a channel, absolute or relative, is the rounding of float32."""

_EVEN_DISTORTION = 5e-6
"""The most distortion that float32 rounding gives an evenly scaled parent space."""

_SHEAR = 1e-4
"""Axes that are further than this from perpendicular, in radians, have a shear that could show."""

_SLIGHT_SHEAR = 1e-2
"""The shear that an axis picked with rounding errors can leave in a thin, scaled part."""

_SAME_SIZE = 1e-5
"""A new scale within this share of an old one is that one, but for rounding."""


@dataclass(frozen=True)
class Pose:
    """The values to give an object's channels, and the world matrix that they will result in."""

    rotation_mode: str
    location: Floats
    rotation: Floats
    scale: Floats
    world: Floats
    parent_inverse_change: Floats | None = None
    """A 4x4 matrix that cancels an uneven scale of the parent space, if there is one."""

    def locked_channels(self, obj: Object) -> list[str]:
        """Return the names of the object's locked channels that would have to change."""
        channels = {
            "Location": (obj.lock_location, obj.location, self.location),
            "Rotation": (obj.lock_rotation, obj.rotation_euler, self.rotation),
            "Scale": (obj.lock_scale, obj.scale, self.scale),
        }
        names = []
        for label, (locks, old, new) in channels.items():
            if not np.array(locks).any():
                continue
            stays = np.isclose(np.array(old), new, _CHANNEL_ROUNDING, _CHANNEL_ROUNDING)
            for index in np.flatnonzero(np.array(locks) & ~stays):
                names.append(f"{label} {'XYZ'[index]}")
        return names

    def write(self, obj: Object, journal: Journal) -> None:
        """Set the object's channels."""
        if self.parent_inverse_change is not None:
            parents.add_to_parent_inverse(obj, self.parent_inverse_change, journal)
        if obj.rotation_mode != self.rotation_mode:
            # Blender converts the rotation to a new mode, but not the delta rotation.
            journal.set(obj, "delta_rotation_euler", _delta_angles(obj, self.rotation_mode))
        for name in ("rotation_euler", "rotation_quaternion", "rotation_axis_angle"):
            journal.keep(obj, name)
        journal.set(obj, "rotation_mode", self.rotation_mode)
        obj.rotation_euler = self.rotation.tolist()
        journal.set(obj, "location", self.location)
        journal.set(obj, "scale", self.scale)


def pose_on_axis(
    obj: Object, parent_space: Floats, world: Floats, axis: Axis, spin: int, *, has_children: bool
) -> Pose:
    """Return the pose with the origin on the pivot, and the local axis `spin` along the line.

    The rotation channel with the index `spin` then rotates the object rigidly about the line.
    """
    parent_inverse_change = None
    even_space = _evenly_scaled(parent_space)
    if even_space is not parent_space:
        parent_inverse_change = np.linalg.solve(parent_space, even_space)

    rotation_space = even_space[:3, :3] @ _delta_rotation(obj)
    handedness = float(np.sign(determinant(rotation_space)))
    signs = _scale_signs(obj, spin, handedness)
    direction = unit(np.linalg.solve(rotation_space, axis.direction)) * handedness
    old_axes = unit_columns(np.linalg.solve(rotation_space, world[:3, :3] * signs))
    kept_axis = None
    if is_2d_curve(obj):
        kept_axis = _Z
    rotation = angles_along(direction, spin, old_axes, kept_axis)

    new_axes = rotation_space @ orientations.to_matrices(EULER_ORDERS[spin], rotation)
    total_scale = signs * _scale_sizes(obj, world, new_axes, has_children)
    new_world = affine(new_axes * total_scale, axis.pivot)
    return Pose(
        EULER_ORDERS[spin],
        _location(obj, even_space, axis.pivot),
        rotation,
        total_scale / np.array(obj.delta_scale),
        new_world,
        parent_inverse_change,
    )


def pose_for_world(obj: Object, parent_space: Floats, world: Floats, spin: int) -> Pose | None:
    """Return the pose that gives the object a world matrix, or None if that takes a shear."""
    rotation_space = parent_space[:3, :3] @ _delta_rotation(obj)
    local = np.linalg.solve(rotation_space, world[:3, :3])
    if _shear(local) > _SHEAR:
        return None
    total_scale = np.sign(_total_scale(obj)) * _without_rounding(length(local.T), obj)
    return Pose(
        EULER_ORDERS[spin],
        _location(obj, parent_space, world[:3, 3]),
        _euler_angles(EULER_ORDERS[spin], local / total_scale),
        total_scale / np.array(obj.delta_scale),
        world,
    )


def _evenly_scaled(space: Floats) -> Floats:
    """Return the space itself if its scale is even, or else the nearest even one of its volume.

    Only in such a space does a rotation channel rotate the object rigidly.
    """
    size = np.cbrt(abs(determinant(space[:3, :3])))
    if distortion(space[:3, :3] / size) < _EVEN_DISTORTION:
        return space
    left, _, right = np.linalg.svd(space[:3, :3])
    return affine(left @ right * size, space[:3, 3])


def _scale_signs(obj: Object, spin: int, handedness: float) -> Floats:
    """Return the signs of the total scale with which a positive spin is counterclockwise.

    In a mirrored parent space, whose `handedness` is -1, that takes a negative scale on that axis.
    """
    signs: Floats = np.sign(_total_scale(obj))
    if signs[spin] != handedness:
        # Changing two signs is a half turn, and mirrors nothing. A negative one is changed first.
        others = [index for index in range(3) if index != spin]
        other = min(others, key=lambda index: obj.scale[index] > 0)
        signs[[spin, other]] *= -1
    return signs


def _scale_sizes(obj: Object, world: Floats, new_axes: Floats, has_children: bool) -> Floats:
    """Return the absolute total scale along the new axes, which are the columns of `new_axes`.

    Where the old axes have only changed places, their scales go with them, so that the points are
    not stretched. Along oblique axes an uneven scale cannot follow. The children's parent inverses
    would then need a shear, which exports cannot keep, so for their sake the scale is applied.
    """
    old_sizes: Floats = np.abs(_total_scale(obj))
    if np.array(obj.lock_scale).any():
        return old_sizes
    in_old_space = np.linalg.solve(world[:3, :3], new_axes)
    shear = _shear(in_old_space)
    if has_children and shear > _SHEAR:
        return np.ones(3)
    if shear < _SLIGHT_SHEAR:
        return _without_rounding(1 / length(in_old_space.T), obj)
    return old_sizes


def _without_rounding(sizes: Floats, obj: Object) -> Floats:
    """Return the sizes, with each that is nearly one of the object's scales set to exactly that."""
    for old_size in np.abs(_total_scale(obj)):
        sizes = np.where(np.abs(sizes - old_size) < _SAME_SIZE * old_size, old_size, sizes)
    return sizes


def _total_scale(obj: Object) -> Floats:
    return np.array(obj.scale, np.float64) * np.array(obj.delta_scale, np.float64)


def _delta_rotation(obj: Object) -> Floats:
    """Return the matrix of the delta rotation that acts in the object's present rotation mode."""
    if obj.rotation_mode == "AXIS_ANGLE":
        return np.eye(3)  # Blender offers no delta for this mode.
    if obj.rotation_mode == "QUATERNION":
        values = np.array(obj.delta_rotation_quaternion, np.float64)
    else:
        values = np.array(obj.delta_rotation_euler, np.float64)
    # Hardly any object has a delta, and its matrix takes time. In both modes, the last three values
    # are X, Y and Z.
    if not values[-3:].any():
        return np.eye(3)
    return orientations.to_matrices(obj.rotation_mode, values)


def _delta_angles(obj: Object, order: str) -> Floats:
    """Return the object's delta rotation as Euler angles of this order."""
    delta = _delta_rotation(obj)
    if np.array_equal(delta, np.eye(3)):
        return np.zeros(3)
    return _euler_angles(order, delta)


def _location(obj: Object, parent_space: Floats, origin: Floats) -> Floats:
    """Return the location that puts the object's origin at a point in the world."""
    in_parent_space = np.linalg.solve(parent_space[:3, :3], origin - parent_space[:3, 3])
    location: Floats = in_parent_space - np.array(obj.delta_location)
    return location


def _euler_angles(order: str, matrix: Floats) -> Floats:
    return orientations.nearest_values(order, np.zeros(3), matrix)


def _shear(matrix: Floats) -> float:
    """Return how far the columns of a 3x3 matrix are from perpendicular, roughly in radians."""
    return float(distortion(unit_columns(matrix)))
