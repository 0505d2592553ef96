"""The transform channels of many objects or pose bones, as arrays.

Blender composes them as  translation(location + delta) · delta rotation · rotation · scale.
They are written one by one, because assigning `matrix_world` rewrites negative scales, drops
Euler windings and lets the scale drift.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from bpy.types import PoseBone

from ...core.motion import orientations
from ...core.vectors import Bools, Floats, Ints, affine
from ..journal import Journal
from ..result import Owner
from .bulk_properties import BulkProperties, enum_numbers

_PATHS = {"QUATERNION": "rotation_quaternion", "AXIS_ANGLE": "rotation_axis_angle"}
_DELTAS = {
    "rotation_quaternion": "delta_rotation_quaternion",
    "rotation_euler": "delta_rotation_euler",
}

TRANSFORM_PATHS = frozenset(
    {"location", "delta_location", "scale", "delta_scale"}
    | {*_PATHS.values(), *_DELTAS, *_DELTAS.values()}
)

_LOCK_TOLERANCE = 1e-5
"""A smaller change to a locked rotation channel is the rounding of a float32 axis."""


def rotation_path(mode: str) -> str:
    return _PATHS.get(mode, "rotation_euler")


def delta_rotation_path(mode: str) -> str | None:
    """Axis Angle mode has no delta that can be read or set."""
    return _DELTAS.get(rotation_path(mode))


def channel_count(mode: str) -> int:
    return 4 if mode in _PATHS else 3


class Channels:
    """A snapshot. Rotations are (n, 4) in each object's own mode; Eulers leave the last at 0."""

    def __init__(self, objects: Sequence[Owner]) -> None:
        self.owners = objects
        bones = [each for each in objects if isinstance(each, PoseBone)]
        self.connected: Bools = np.zeros(len(objects), bool)
        """The bones whose location Blender ignores."""
        self.connected[: len(bones)] = [bone.bone.use_connect for bone in bones]

        self.columns = read = BulkProperties(objects)
        self._modes = read.choices("rotation_mode")
        present = set(self._modes.tolist())
        self._distinct_modes = {
            mode: number
            for mode, number in enum_numbers("rotation_mode").items()
            if number in present
        }
        self.location = read.vectors("location", 3)
        self.location[self.connected] = 0
        self.delta_location, self.scale = np.zeros_like(self.location), read.vectors("scale", 3)
        if not bones:
            self.delta_location = read.vectors("delta_location", 3)
            self.scale *= read.vectors("delta_scale", 3)
        self.rotation = np.zeros((len(objects), 4))
        deltas = np.zeros((len(objects), 4))
        for mode, mask, size in self.by_mode(np.arange(len(objects))):
            self.rotation[mask, :size] = read.vectors(rotation_path(mode), size)[mask]
            if bones:
                deltas[mask, 0] = mode == "QUATERNION"
            elif path := delta_rotation_path(mode):
                deltas[mask, :size] = read.vectors(path, size)[mask]

        # Blender lets NaN into its channels. Zeros keep it out of the other objects' results.
        arrays = (self.location, self.delta_location, self.scale, self.rotation, deltas)
        self.broken: Bools = ~np.isfinite(np.hstack(arrays)).all(axis=1)
        for array in arrays:
            array[self.broken] = 0
        self.delta_rotation = self._matrices(deltas)

    def by_mode(self, rows: Ints) -> Iterator[tuple[str, Bools, int]]:
        """Each rotation mode among the rows, which of them have it, and its channel count."""
        for mode, number in self._distinct_modes.items():
            mask = self._modes[rows] == number
            if mask.any():
                yield mode, mask, channel_count(mode)

    def _matrices(self, values: Floats) -> Floats:
        matrices = np.tile(np.eye(3), (len(values), 1, 1))
        rows = np.flatnonzero(
            values.any(axis=1) | (self._modes == enum_numbers("rotation_mode")["QUATERNION"])
        )
        for mode, mask, size in self.by_mode(rows):
            matrices[rows[mask]] = orientations.to_matrices(mode, values[rows[mask], :size])
        return matrices

    @cached_property
    def basis(self) -> Floats:
        """The matrices (n, 4, 4) that the channels compose to."""
        linear = self.delta_rotation @ self._matrices(self.rotation) * self.scale[:, None]
        return affine(linear, self.location + self.delta_location)

    @cached_property
    def location_locks(self) -> Bools:
        return self.columns.flags("lock_location", 3) | self.connected[:, None]

    @cached_property
    def _rotation_locks(self) -> Bools:
        """(n, 5): whether W can be locked at all, then W, X, Y and Z."""
        sizes = {"lock_rotations_4d": 1, "lock_rotation_w": 1, "lock_rotation": 3}
        return np.hstack([self.columns.flags(name, size) for name, size in sizes.items()])

    def honor_locks(self, rows: Ints, location: Floats, rotation: Floats) -> dict[int, str]:
        """Reset the locked channels among new values, and name those that needed to change."""
        four_locks, rotation_locks = self._rotation_locks[rows, 0], self._rotation_locks[rows, 1:]
        in_the_way = np.zeros((len(rows), 7), bool)
        in_the_way[:, :3] = self.location_locks[rows] & (location != self.location[rows])

        for mode, mask, size in self.by_mode(rows) if rotation_locks.any() else ():
            old, new = self.rotation[rows[mask], :size], rotation[mask, :size]
            locks = rotation_locks[mask]
            own = locks[:, -size:] & (four_locks[mask, None] | (size == 3))
            conflicts = np.zeros_like(locks)
            conflicts[:, -size:] = own & (np.abs(new - old) > _LOCK_TOLERANCE)
            if size == 4:
                # Without its fourth lock, Blender applies the other three to XYZ Euler angles.
                path = orientations.to_matrices(mode, np.stack([old, new]))
                before, after = orientations.follow("XYZ", np.zeros((len(old), 3)), path)
                changes = np.abs(after - before) > _LOCK_TOLERANCE
                conflicts[:, 1:] |= locks[:, 1:] & ~four_locks[mask, None] & changes
            in_the_way[mask, 3:] = conflicts
            rotation[mask, :size] = np.where(own, old, new)

        labels = np.array([f"Location {c}" for c in "XYZ"] + [f"Rotation {c}" for c in "WXYZ"])
        return {
            int(i): ", ".join(labels[in_the_way[i]]) for i in np.flatnonzero(in_the_way.any(axis=1))
        }

    def write(self, rows: Ints, location: Floats, rotation: Floats, journal: Journal) -> None:
        """Store those of the new values that differ from the snapshot."""
        changed = (rotation.astype(np.float32) != self.rotation[rows]).any(axis=1)
        masks = {"location": (location.astype(np.float32) != self.location[rows]).any(axis=1)}
        sizes = {"location": 3}
        for mode, mask, size in self.by_mode(rows):
            path = rotation_path(mode)
            masks[path], sizes[path] = masks.get(path, False) | (mask & changed), size

        def store(locations: Floats, rotations: Floats) -> None:
            changes = {
                path: (mask, (locations if path == "location" else rotations)[mask, : sizes[path]])
                for path, mask in masks.items()
            }
            self.columns.write(rows, changes)

        journal.record(lambda: store(self.location[rows], self.rotation[rows]))
        store(location, rotation)
