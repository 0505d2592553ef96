"""Find the locked channels that a rotation would have to change."""

import numpy as np

from ...core.motion import orientations
from ...core.vectors import Bools, Floats, Ints
from .channels import Channels

_TOLERANCE = 1e-5
"""A smaller change to a locked rotation channel comes from the rounding of a 32-bit axis."""

_LABELS = np.array(
    [
        "Location X",
        "Location Y",
        "Location Z",
        "Rotation W",
        "Rotation X",
        "Rotation Y",
        "Rotation Z",
    ]
)


class Locks:
    """The locks of the owners in some `Channels`."""

    def __init__(self, channels: Channels) -> None:
        self._channels = channels
        flags = channels.properties.flags
        self.location: Bools = flags("lock_location", 3) | channels.is_connected[:, None]
        """(n, 3). The location of a connected bone counts as locked."""
        self._rotation = np.hstack([flags("lock_rotation_w", 1), flags("lock_rotation", 3)])
        self._uses_four_locks = flags("lock_rotations_4d", 1)

    def enforce(self, rows: Ints, location: Floats, rotation: Floats) -> dict[int, str]:
        """Put the old values back into the locked channels of the new `rotation`.

        Return the names of the locked channels that had to change, by index into `rows`.
        """
        location_conflicts = self.location[rows] & (location != self._channels.location[rows])
        rotation_conflicts = np.zeros((len(rows), 4), bool)
        if self._rotation[rows].any():
            for mode, has_mode, size in self._channels.by_mode(rows):
                mode_rows = rows[has_mode]
                old = self._channels.rotation[mode_rows, :size]
                new = rotation[has_mode, :size]
                is_locked = self._locked_channels(mode_rows, size)
                rotation_conflicts[has_mode, -size:] = is_locked & _differ(old, new)
                if size == 4:
                    conflicts = self._euler_conflicts(mode, mode_rows, old, new)
                    rotation_conflicts[has_mode, 1:] |= conflicts
                rotation[has_mode, :size] = np.where(is_locked, old, new)

        conflicts = np.hstack([location_conflicts, rotation_conflicts])
        with_conflicts: list[int] = np.flatnonzero(conflicts.any(axis=1)).tolist()
        return {i: ", ".join(_LABELS[conflicts[i]]) for i in with_conflicts}

    def _locked_channels(self, rows: Ints, size: int) -> Bools:
        """Return which of the rows' three or four rotation channels are themselves locked."""
        if size == 3:
            return self._rotation[rows, 1:]
        is_locked: Bools = self._rotation[rows] & self._uses_four_locks[rows]
        return is_locked

    def _euler_conflicts(self, mode: str, rows: Ints, old: Floats, new: Floats) -> Bools:
        """Return the conflicts (n, 3) of owners that have four channels but only three locks.

        Blender applies those three locks to the rotation's XYZ Euler angles.
        """
        matrices = orientations.to_matrices(mode, np.stack([old, new]))
        before, after = orientations.follow("XYZ", np.zeros((len(rows), 3)), matrices)
        is_locked = self._rotation[rows, 1:] & ~self._uses_four_locks[rows]
        conflicts: Bools = is_locked & _differ(before, after)
        return conflicts


def _differ(old: Floats, new: Floats) -> Bools:
    return np.abs(new - old) > _TOLERANCE
