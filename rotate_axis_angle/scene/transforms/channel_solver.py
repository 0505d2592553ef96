"""Find the channel values that give objects or bones a rotation in world space.

An owner's world matrix is P B, where P is its parent space and B is the basis of its channels.
After a rotation R it should be R P B. By then its parents may have rotated too, which has changed
its parent space to P'. So the basis has to become D B, with the *change*

    D = P'⁻¹ R P

The location and rotation channels can hold that exactly if D is rigid. Under an unevenly scaled
parent it is not, and the caller has to put D somewhere else, such as into the parent inverse.

`hierarchy` explains rows, parent spaces and location spaces.
"""

import bpy
import numpy as np

from ...core.checks import FLOAT32_MAX
from ...core.motion import orientations
from ...core.rotation import axis_angle_from_quaternion, quaternion_from_matrix
from ...core.rotation_batch import Rotations
from ...core.vectors import (
    Bools,
    Floats,
    Ints,
    affine,
    distortion,
    inverse,
    matrix_norm,
    max_abs,
    transform_points,
    transform_vectors,
)
from ..libraries import why_read_only
from ..result import object_of
from .channels import ANGLE_TOO_LARGE, LARGEST_ANGLE
from .hierarchy import Hierarchy
from .hinges import SAME_AXIS_TOLERANCE, is_hinge, is_mount

_MATRIX_ROUNDING = 5e-6
"""The distortion that 32-bit rounding gives to a parent that is evenly scaled."""

_PIVOT_ROUNDING = 1.5e-7
"""How far a 32-bit pivot may miss an origin, as a fraction of the largest coordinate."""

_EXACT_MATRIX_ROUNDING = 1e-12
_EXACT_PIVOT_ROUNDING = 1e-14
_NEGLIGIBLE_MOVE = 1e-15
"""Errors of 64-bit arithmetic, which remain however small the rotation is."""

_LARGEST_ROTATION_SIZE = 2.0
"""A typical norm of R - I for a large rotation R. It is used where the parents have rotated."""

_HINGE_MOVE_FACTOR = 30
_HINGE_MOVE_TOLERANCE = 1e-6
"""A hinge's axis passes through several 32-bit matrices before it comes back as a pivot. So the
hinge counts as on the axis if it moves by this many times the usual tolerance, plus this length."""


class ChannelChange:
    """The change D for some rows of a hierarchy. An `index` is a position in `rows`."""

    def __init__(
        self,
        hierarchy: Hierarchy,
        rows: Ints,
        rotations: Rotations,
        parent_spaces: Floats,
        location_spaces: Floats,
    ) -> None:
        """`parent_spaces` and `location_spaces` are those after the rows' parents have rotated."""
        self.rows = rows
        self._hierarchy = hierarchy
        self._channels = hierarchy.channels
        tolerance = _MATRIX_ROUNDING * hierarchy.noise

        old_spaces = hierarchy.parent_spaces[rows, :3, :3]
        new_spaces = parent_spaces[:, :3, :3]
        new_inverses, self._is_solvable = inverse(new_spaces)
        self._linear, direction = rotations.in_local_space(old_spaces, new_inverses)

        space_change = matrix_norm(new_spaces - old_spaces)
        self.parent_has_rotated: Bools = space_change > tolerance * matrix_norm(old_spaces)
        self.angle = rotations.angle.copy()
        """The angle that the rotation channels have to rotate by."""
        if self.parent_has_rotated.any():
            # The parents have done some of the rotation, so what is left has another axis.
            remaining = quaternion_from_matrix(self._linear[self.parent_has_rotated])
            direction[self.parent_has_rotated], angle = axis_angle_from_quaternion(remaining)
            self.angle[self.parent_has_rotated] = np.where(angle > tolerance, angle, 0.0)
        undo_delta = self._channels.delta_rotation[rows].swapaxes(1, 2)
        self.direction = transform_vectors(undo_delta, direction)
        """The axis for the rotation channels, which act inside the delta rotation."""

        # The tolerances shrink with the rotation. Otherwise each of many small steps would pass.
        # The norm of R - I measures its size, and grows in proportion to a small angle.
        rotation_size = matrix_norm(rotations.linear - np.eye(3))
        rotation_size[space_change > 0] = _LARGEST_ROTATION_SIZE
        allowed_distortion = tolerance * rotation_size + _EXACT_MATRIX_ROUNDING
        self.is_rigid: Bools = distortion(self._linear) <= allowed_distortion

        location_inverses = new_inverses
        if hierarchy.location_spaces is not hierarchy.parent_spaces:
            location_inverses, _ = inverse(location_spaces[:, :3, :3])
        self._solve_location(rotations, rotation_size, location_inverses, location_spaces[:, :3, 3])

    def _solve_location(
        self, rotations: Rotations, rotation_size: Floats, inverses: Floats, offsets: Floats
    ) -> None:
        """Find how far each origin moves, in its new location space.

        `inverses` are the inverses (n, 3, 3) of those spaces, and `offsets` their translations.
        """
        rows = self.rows
        origin = self._channels.location[rows] + self._channels.delta_location[rows]
        world_origin = transform_points(self._hierarchy.location_spaces[rows], origin)
        new_origin = transform_vectors(inverses, rotations.apply(world_origin) - offsets)
        self._translation = new_origin - transform_vectors(self._linear, origin)
        self._move = new_origin - origin

        # An origin on the axis should stay where it is, although the pivot misses it by a little.
        largest_coordinate = max_abs(np.hstack([world_origin, rotations.pivot, offsets]))
        local_size = matrix_norm(inverses) * largest_coordinate
        rounding = _PIVOT_ROUNDING * self._hierarchy.noise * rotation_size + _EXACT_PIVOT_ROUNDING
        self._move_tolerance = rounding * local_size

        # Such a small move is dropped only where it does harm: in a locked channel, or in an owner
        # whose parents have done all of the rotation.
        is_carried = self.parent_has_rotated & (self.angle == 0)
        should_stay = self._hierarchy.locks.location[rows] | is_carried[:, None]
        dropped = np.where(
            should_stay, self._move_tolerance[:, None], _NEGLIGIBLE_MOVE * local_size[:, None]
        )
        self._move[np.abs(self._move) <= dropped] = 0

    def matrix(self, index: int) -> Floats:
        """Return the change D of one row as a 4x4 matrix."""
        return affine(self._linear[index], self._translation[index])

    def moves_origin(self, index: int) -> bool:
        """Return whether the location has to change.

        It stays if the origin is on the axis, or if the parents already take the origin along.
        """
        return bool(max_abs(self._move[index]) > self._move_tolerance[index])

    def hinge_angle(self, index: int) -> float | None:
        """Return what the change adds to a hinge's angle, or None if it moves the hinge's axis."""
        if not self.is_rigid[index] or self.rows[index] in self._hierarchy.coupled_hinges:
            return None
        x, y, z = self.direction[index]
        allowed_move = _HINGE_MOVE_FACTOR * self._move_tolerance[index] + _HINGE_MOVE_TOLERANCE
        if np.hypot(x, y) < SAME_AXIS_TOLERANCE and max_abs(self._move[index]) <= allowed_move:
            return float(self.angle[index] * np.sign(z))
        return None

    def new_values(self) -> tuple[Floats, Floats]:
        """Return the new locations (n, 3) and rotations (n, 4). They are right where `is_rigid`."""
        rotation = self._channels.rotation[self.rows]
        for mode, has_mode, size in self._channels.by_mode(self.rows):
            chosen = has_mode & (self.angle != 0)
            rotation[chosen, :size] = orientations.rotated(
                mode, rotation[chosen, :size], self.direction[chosen], self.angle[chosen]
            )
        return self._channels.location[self.rows] + self._move, rotation

    def refusals(
        self, location: Floats, rotation: Floats, *, respect_locks: bool = True
    ) -> dict[int, str]:
        """Return, by index, why some rows cannot take these new values.

        This also undoes the rounding errors in the locked channels of `rotation`.
        """
        reasons = {}
        if respect_locks:
            reasons = self._lock_refusals(location, rotation)

        # If a row has several reasons, the last one is given.
        moves_connected_bone = self._channels.is_connected[self.rows] & self._move.any(axis=1)
        is_too_far = max_abs(location) >= FLOAT32_MAX
        # A quaternion does not count turns, so it can take any angle.
        has_too_many_turns = np.minimum(np.abs(self.angle), max_abs(rotation)) > LARGEST_ANGLE
        checks = {
            "it is connected to its parent, so its head cannot move; "
            "put the pivot on its head": moves_connected_bone,
            "its location would leave the range of Blender's numbers; "
            "move the pivot closer": is_too_far,
            ANGLE_TOO_LARGE: has_too_many_turns,
            "it is under a parent of zero scale; give the parent a size": ~self._is_solvable,
            "it has NaN or infinity in its transform; "
            "clear its location, rotation and scale": self._channels.broken[self.rows],
        }
        for reason, applies in checks.items():
            reasons.update(dict.fromkeys(np.flatnonzero(applies).tolist(), reason))

        if bpy.data.libraries:
            for index, row in enumerate(self.rows.tolist()):
                if read_only := why_read_only(object_of(self._channels.owners[row])):
                    reasons[index] = f"it is {read_only}"
        return reasons

    def _lock_refusals(self, location: Floats, rotation: Floats) -> dict[int, str]:
        """Return, by index, why locked channels keep some rows from taking the new values.

        The add-on itself locks hinges and their mounts. Of those locks, only Rotation Z of a hinge
        counts, and only if the hinge swings.
        """
        reasons = {}
        without_locks = rotation.copy()
        # This also changes `rotation`. Each value is a text such as "Location X, Rotation Z".
        conflicts = self._hierarchy.locks.enforce(self.rows, location, rotation)
        for index, names in conflicts.items():
            owner = self._channels.owners[self.rows[index]]
            if is_hinge(owner) and self.hinge_angle(index) is not None:
                if "Rotation Z" not in names:
                    continue  # Only the angle will change, and the user has not locked that.
            elif is_hinge(owner) or is_mount(owner):
                rotation[index] = without_locks[index]
                continue
            reasons[index] = f"it is locked in {names}; unlock it"
        return reasons
