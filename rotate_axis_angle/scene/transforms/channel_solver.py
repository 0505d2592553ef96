"""From a turn in the world to new values for the channels of objects or bones.

With frame F and channels B, the aim is F' B' = R F B, where F' is the frame once the objects above
have turned. So the channels must change by D = F'⁻¹ R F. Location and rotation can do that
exactly when D is rigid.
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
from .hierarchy import Hierarchy
from .hinges import is_hinge, is_mount

_NOISE = 5e-6
"""The distortion that float32 parents show although they are evenly scaled."""


class ChannelChange:
    """D for some rows of a tree. `frames` and `places` are F' for rotation and location."""

    def __init__(
        self, tree: Hierarchy, rows: Ints, turns: Rotations, frames: Floats, places: Floats
    ) -> None:
        self.rows, noise = rows, _NOISE * tree.noise
        self._geared = tree.coupled_hinges
        self._channels = channels = tree.channels
        before, after = tree.parent_spaces[rows, :3, :3], frames[:, :3, :3]
        after_inverse, self._solvable = inverse(after)
        self.linear, direction = turns.in_local_space(before, after_inverse)

        self.angle = turns.angle.copy()
        drift = matrix_norm(after - before)
        self.reoriented = reoriented = drift > noise * matrix_norm(before)
        if reoriented.any():
            quaternions = quaternion_from_matrix(self.linear[reoriented])
            direction[reoriented], angle = axis_angle_from_quaternion(quaternions)
            self.angle[reoriented] = np.where(angle > noise, angle, 0.0)
        self.direction = transform_vectors(channels.delta_rotation[rows].swapaxes(1, 2), direction)
        """The axis for the rotation channels, which act inside the delta rotation."""

        # Tolerances shrink with the turn, or many small steps would each slip under them.
        size = np.where(drift > 0, 2.0, matrix_norm(turns.linear - np.eye(3)))
        self.rigid: Bools = distortion(self.linear) <= noise * size + 1e-12

        origin = channels.location[rows] + channels.delta_location[rows]
        world = transform_points(tree.location_spaces[rows], origin)
        place_inverse = (
            inverse(places[:, :3, :3])[0]
            if tree.location_spaces is not tree.parent_spaces
            else after_inverse
        )
        target = transform_vectors(place_inverse, turns.apply(world) - places[:, :3, 3])
        self.offset = target - transform_vectors(self.linear, origin)
        self.shift = target - origin

        # An origin on the axis stays put, although a float32 pivot misses it by a little.
        reach = max_abs(np.hstack([world, turns.pivot, places[:, :3, 3]]))
        scale = matrix_norm(place_inverse) * reach
        self.slack = (1.5e-7 * tree.noise * size + 1e-14) * scale
        lenient = channels.location_locks[rows] | (reoriented & (self.angle == 0))[:, None]
        limits = np.where(lenient, self.slack[:, None], 1e-15 * scale[:, None])
        self.shift[np.abs(self.shift) <= limits] = 0

    def matrix(self, i: int) -> Floats:
        """D of one of the rows, by position."""
        return affine(self.linear[i], self.offset[i])

    def swing(self, i: int) -> float | None:
        """What the change adds to a hinge's Z rotation, if that is all it does."""
        x, y, z = self.direction[i]
        on_the_line = np.hypot(x, y) < 2e-5 and max_abs(self.shift[i]) <= 30 * self.slack[i] + 1e-6
        swings = on_the_line and self.rigid[i] and self.rows[i] not in self._geared
        return float(self.angle[i] * np.sign(z)) if swings else None

    def new_values(self) -> tuple[Floats, Floats]:
        """The locations and rotations, which give the turn where it is `rigid`."""
        rotation = self._channels.rotation[self.rows]
        for mode, mask, size in self._channels.by_mode(self.rows):
            mask &= self.angle != 0
            rotation[mask, :size] = orientations.turned(
                mode, rotation[mask, :size], self.direction[mask], self.angle[mask]
            )
        return self._channels.location[self.rows] + self.shift, rotation

    def refusals(self, location: Floats, rotation: Floats, locks: bool = True) -> dict[int, str]:
        """Why some of the rows, by position, cannot take these values. Keeps locked ones as is."""
        channels = self._channels
        reasons = {}
        wanted = location.copy(), rotation.copy()
        for i, names in (
            channels.honor_locks(self.rows, location, rotation).items() if locks else ()
        ):
            owner = channels.owners[self.rows[i]]
            swings = is_hinge(owner) and self.swing(i) is not None
            if swings and "Rotation Z" not in names:
                continue
            if not swings and (is_hinge(owner) or is_mount(owner)):  # The add-on set these locks.
                location[i], rotation[i] = wanted[0][i], wanted[1][i]
            else:
                reasons[i] = f"locked in {names}; unlock to turn it"
        tied = channels.connected[self.rows] & self.shift.any(axis=1)
        too_large = max_abs(np.hstack([location, rotation])) >= FLOAT32_MAX
        for mask, reason in (
            (tied, "connected to its parent, so its head cannot move; turn it about its head"),
            (too_large, "would leave the range of Blender's numbers; move the pivot closer"),
            (~self._solvable, "under a parent of zero scale; give the parent a size"),
            (channels.broken[self.rows], "has NaN or infinity in its transform; clear it"),
        ):
            reasons.update(dict.fromkeys(np.flatnonzero(mask).tolist(), reason))
        for i, row in enumerate(self.rows.tolist() if bpy.data.libraries else ()):
            if why := why_read_only(object_of(channels.owners[row])):
                reasons[i] = why
        return reasons
