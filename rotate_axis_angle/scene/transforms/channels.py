"""The transform channels of many objects or pose bones, as arrays.

Blender composes the channels into the basis matrix as

    translation(location + delta location) · delta rotation · rotation · scale

The add-on writes the channels themselves. Assigning `matrix_world` instead would move a negative
scale to other axes, drop the full turns of Euler angles, and let the scale drift.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from bpy.types import PoseBone

from ...core.motion import orientations
from ...core.vectors import Bools, Floats, Ints, affine
from ..journal import Journal
from ..result import Owner
from ..stubs import untyped
from .bulk_properties import BulkProperties, NewValues, enum_numbers, to_mathutils

_FOUR_CHANNEL_PATHS = {"QUATERNION": "rotation_quaternion", "AXIS_ANGLE": "rotation_axis_angle"}
_DELTA_PATHS = {
    "rotation_quaternion": "delta_rotation_quaternion",
    "rotation_euler": "delta_rotation_euler",
}

LARGEST_ANGLE = 1e6
"""In radians. Beyond this, a 32-bit channel rounds an angle by several degrees."""

ANGLE_TOO_LARGE = "its angle would be too large for Blender's 32-bit numbers; use a smaller angle"

TRANSFORM_PATHS = frozenset(
    {
        "location",
        "rotation_euler",
        "rotation_quaternion",
        "rotation_axis_angle",
        "scale",
        "delta_location",
        "delta_rotation_euler",
        "delta_rotation_quaternion",
        "delta_scale",
    }
)


def rotation_path(mode: str) -> str:
    """Return the name of the property that holds the rotation in a rotation mode."""
    return _FOUR_CHANNEL_PATHS.get(mode, "rotation_euler")


def delta_rotation_path(mode: str) -> str | None:
    """Return the name of a mode's delta rotation. Python cannot reach that of Axis Angle."""
    return _DELTA_PATHS.get(rotation_path(mode))


def channel_count(mode: str) -> int:
    """Return how many rotation channels a rotation mode has."""
    if mode in _FOUR_CHANNEL_PATHS:
        return 4
    return 3


def set_basis(owner: Owner, basis: Floats, journal: Journal) -> None:
    """Let Blender split a basis matrix into the channels. It has the drawbacks named above."""
    for name in ("location", "rotation_euler", *_FOUR_CHANNEL_PATHS.values(), "scale"):
        journal.keep(owner, name)
    owner.matrix_basis = to_mathutils(basis)


class Channels:
    """A copy of the channels' values. The owners must be all objects or all pose bones."""

    def __init__(self, owners: Sequence[Owner]) -> None:
        self.owners = owners
        self.properties = BulkProperties(owners)
        self._are_bones = bool(owners) and isinstance(owners[0], PoseBone)
        self._mode_numbers = self.properties.choices("rotation_mode")
        self._modes = self._distinct_modes()

        self.is_connected: Bools = np.zeros(len(owners), bool)
        """Which owners are connected bones. Blender ignores their location."""
        self.location = self.properties.vectors("location", 3)
        self.delta_location = np.zeros_like(self.location)
        self.scale = self.properties.vectors("scale", 3)
        """The scale times the delta scale."""
        if self._are_bones:
            self.is_connected[:] = [bone.bone.use_connect for bone in untyped(owners)]
            self.location[self.is_connected] = 0
        else:
            self.delta_location = self.properties.vectors("delta_location", 3)
            self.scale *= self.properties.vectors("delta_scale", 3)
        self.rotation = self._read_rotations()
        """(n, 4), in each owner's own rotation mode. Euler angles leave the last column at 0."""
        delta_rotation = self._read_delta_rotations()

        # Blender accepts NaN in a channel. Zeros keep it out of the results for other owners.
        arrays = (self.location, self.delta_location, self.scale, self.rotation, delta_rotation)
        self.broken: Bools = ~np.isfinite(np.hstack(arrays)).all(axis=1)
        """Which owners have NaN or infinity in a channel."""
        for array in arrays:
            array[self.broken] = 0
        self.delta_rotation = self._to_matrices(delta_rotation)
        """(n, 3, 3)."""

    @cached_property
    def basis(self) -> Floats:
        """The matrices (n, 4, 4) that the channels compose to."""
        linear = self.delta_rotation @ self._to_matrices(self.rotation) * self.scale[:, None]
        return affine(linear, self.location + self.delta_location)

    def by_mode(self, rows: Ints) -> Iterator[tuple[str, Bools, int]]:
        """Yield each rotation mode among the rows, a mask of those rows, and its channel count."""
        for mode, number in self._modes.items():
            has_mode = self._mode_numbers[rows] == number
            if has_mode.any():
                yield mode, has_mode, channel_count(mode)

    def write(self, rows: Ints, location: Floats, rotation: Floats, journal: Journal) -> None:
        """Give the rows' owners new values. A property that would not change is not written."""
        moves = (location.astype(np.float32) != self.location[rows]).any(axis=1)
        rotates = (rotation.astype(np.float32) != self.rotation[rows]).any(axis=1)
        old = self._by_property(rows, self.location[rows], self.rotation[rows], moves, rotates)
        journal.record(lambda: self.properties.write(old))
        self.properties.write(self._by_property(rows, location, rotation, moves, rotates))

    def _by_property(
        self, rows: Ints, location: Floats, rotation: Floats, moves: Bools, rotates: Bools
    ) -> dict[str, NewValues]:
        """Return the values of the rows that move or rotate, under their properties' names."""
        users: dict[str, Bools] = {}
        sizes = {}
        for mode, has_mode, size in self.by_mode(rows):
            path = rotation_path(mode)  # All six Euler modes share one property.
            users[path] = users.get(path, has_mode) | has_mode
            sizes[path] = size

        changes = {"location": NewValues(rows[moves], location[moves])}
        for path, uses_path in users.items():
            chosen = uses_path & rotates
            changes[path] = NewValues(rows[chosen], rotation[chosen, : sizes[path]])
        return changes

    def _distinct_modes(self) -> dict[str, int]:
        """Return the rotation modes that any owner has, each with its number."""
        present = set(self._mode_numbers.tolist())
        all_modes = enum_numbers("rotation_mode")
        return {mode: number for mode, number in all_modes.items() if number in present}

    def _all_rows(self) -> Ints:
        return np.arange(len(self.owners), dtype=np.intp)

    def _read_rotations(self) -> Floats:
        values = np.zeros((len(self.owners), 4))
        for mode, has_mode, size in self.by_mode(self._all_rows()):
            values[has_mode, :size] = self.properties.vectors(rotation_path(mode), size)[has_mode]
        return values

    def _read_delta_rotations(self) -> Floats:
        values = np.zeros((len(self.owners), 4))
        for mode, has_mode, size in self.by_mode(self._all_rows()):
            path = delta_rotation_path(mode)
            if path and not self._are_bones:
                values[has_mode, :size] = self.properties.vectors(path, size)[has_mode]
            elif mode == "QUATERNION":
                values[has_mode] = (1, 0, 0, 0)
        return values

    def _to_matrices(self, values: Floats) -> Floats:
        """Return the matrices (n, 3, 3) of rotation values (n, 4) in each owner's own mode."""
        matrices = np.tile(np.eye(3), (len(values), 1, 1))
        # Zeros are very common, and mean no rotation in every mode but Quaternion.
        is_quaternion = self._mode_numbers == enum_numbers("rotation_mode")["QUATERNION"]
        rows = np.flatnonzero(values.any(axis=1) | is_quaternion)
        for mode, has_mode, size in self.by_mode(rows):
            matrices[rows[has_mode]] = orientations.to_matrices(mode, values[rows[has_mode], :size])
        return matrices
