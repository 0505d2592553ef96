"""The channels that put an object's origin on a pivot, so that one of them spins it on the line.

The first angle of an Euler order turns about the object's own axis, whatever the other two are.
That spin is rigid if the frame that the channels act within is evenly scaled.
"""

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.motion import orientations
from ...core.vectors import Floats, affine, distortion, length, unit
from ..journal import Journal
from ..transforms import parents

_ORDERS = ("XYZ", "YZX", "ZXY")
_NOISE = 1e-6


class SpinPose:
    def __init__(self, obj: Object, frame: Floats, world: Floats, axis: Axis, spin: int) -> None:
        """`spin` numbers the local axis that goes along the line."""
        self._obj, self.mode = obj, _ORDERS[spin]
        even = _evenly_scaled(frame)
        self.frame_change = None if even is frame else np.linalg.solve(frame, even)

        # In a mirrored frame, only a negative scale lets a positive angle turn counterclockwise.
        handedness = np.sign(np.linalg.det(even))
        delta_scale = np.array(obj.delta_scale, np.float64)
        self.scale = np.array(obj.scale, np.float64)
        if np.sign(self.scale * delta_scale)[spin] != handedness:
            other = min({0, 1, 2} - {spin}, key=lambda i: self.scale[i] > 0)
            self.scale[[spin, other]] *= -1  # Two signs make a half turn, and mirror nothing.
        scale = self.scale * delta_scale

        delta = orientations.to_matrices(self.mode, np.array(obj.delta_rotation_euler, np.float64))
        outer = even[:3, :3] @ delta
        present_axes = unit(np.linalg.solve(outer, world[:3, :3] * np.sign(scale)).T).T
        wanted = unit(np.linalg.solve(outer, axis.direction)) * handedness
        self.rotation = _angles(spin, wanted, present_axes)

        origin = np.linalg.solve(even[:3, :3], axis.pivot - even[:3, 3])
        self.location = origin - np.array(obj.delta_location)
        linear = outer @ orientations.to_matrices(self.mode, self.rotation) * scale
        self.world = affine(linear, axis.pivot)

    def locked(self) -> list[str]:
        """The locked channels that would have to change."""
        obj = self._obj
        channels = {
            "Location": (obj.lock_location, obj.location, self.location),
            "Rotation": (obj.lock_rotation, obj.rotation_euler, self.rotation),
            "Scale": (obj.lock_scale, obj.scale, self.scale),
        }
        return [
            f"{label} {letter}"
            for label, values in channels.items()
            for letter, lock, old, new in zip("XYZ", *map(np.array, values), strict=True)
            if lock and not np.isclose(old, new, _NOISE, _NOISE)
        ]

    def write(self, journal: Journal) -> None:
        obj = self._obj
        if self.frame_change is not None:
            parents.add_to_parent_inverse(obj, self.frame_change, journal)
        for name in ("rotation_euler", "rotation_quaternion", "rotation_axis_angle"):
            journal.keep(obj, name)  # A change of mode converts them.
        journal.set(obj, "rotation_mode", self.mode)
        obj.rotation_euler = self.rotation.tolist()
        journal.set(obj, "location", self.location)
        journal.set(obj, "scale", self.scale)


def _evenly_scaled(frame: Floats) -> Floats:
    """The frame itself, or else the nearest one of the same volume that keeps angles."""
    size = np.cbrt(abs(np.linalg.det(frame)))
    if distortion(frame[:3, :3] / size) < 5e-6:
        return frame
    left, _, right = np.linalg.svd(frame[:3, :3])
    return affine(left @ right * size, frame[:3, 3])


def _angles(spin: int, wanted: Floats, present_axes: Floats) -> Floats:
    """Euler angles that point one axis along a direction.

    Its own angle starts from zero, unless the axis points that way already: then nothing turns.
    """
    middle, last = (spin + 1) % 3, (spin + 2) % 3
    level = np.hypot(wanted[spin], wanted[middle])
    angles = np.zeros(3)
    angles[middle] = np.arctan2(-wanted[last], level)
    angles[last] = np.arctan2(wanted[middle], wanted[spin]) if level > 1e-9 else 0
    if length(present_axes[:, spin] - wanted) < 10 * _NOISE:
        side = present_axes[:, middle] @ orientations.to_matrices(_ORDERS[spin], angles)
        angles[spin] = np.arctan2(side[last], side[middle])
    return angles + 0.0
