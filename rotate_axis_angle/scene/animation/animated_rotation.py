"""The tracks that play a rotation on one object or bone, whose parent may be rotating too.

The *progress* of an animated rotation runs from 0 at its start to 1 at its end. A *motion* is the
4x4 matrix that takes something from where it is at the current frame to where it is at some
progress. `transforms.hierarchy` explains parent spaces, location spaces and rows.
"""

from collections.abc import Callable

import numpy as np

from ...core.motion import orientations, rotation_tracks
from ...core.motion.bezier import Track
from ...core.motion.timing import Timing
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, affine, inverse, transform_points
from ..transforms.channel_solver import ChannelChange
from ..transforms.channels import channel_count, rotation_path
from ..transforms.hierarchy import Hierarchy
from . import fcurves

Tracks = dict[tuple[str, int], Track]
"""A track for each channel, which is given by its property's name and its array index."""

ParentMotion = Callable[[Floats], tuple[Floats, Floats]]
"""A function from the progress (t,) to the motions of a parent space and of a location space."""

_TRIAL_ANGLE = 1.0
"""In radians. A rotation is tried at this angle, because a full turn would show no change."""

_LARGEST_TRIAL_PROGRESS = 1e3
"""A tiny rotation is magnified by no more than this, since its slide is magnified too."""


def no_parent_motion(progress: Floats) -> tuple[Floats, Floats]:
    """This is the `ParentMotion` of an owner whose parents take no part in the rotation."""
    identities = np.broadcast_to(np.eye(4), (len(progress), 4, 4))
    return identities, identities


class AnimatedRotation:
    """The rotation of one row of a hierarchy. It starts from the pose that the hierarchy holds."""

    def __init__(
        self, hierarchy: Hierarchy, row: int, rotation: Rotations, parent_motion: ParentMotion
    ) -> None:
        self.owner = hierarchy.owners[row]
        self.rotation = rotation
        self._hierarchy = hierarchy
        self._channels = hierarchy.channels
        self._row = row
        self._mode = self.owner.rotation_mode
        self._parent_motion = parent_motion
        self._parent_space_now = hierarchy.parent_spaces[row].copy()
        self._location_space_now = hierarchy.location_spaces[row].copy()
        self._pose_now = self._start_pose()
        self.trial = self._try_rotation()
        """The change of the channels at one trial angle, which shows which of them must change."""

    @property
    def changes_location(self) -> bool:
        """False if the origin is on the axis, or if the parents carry it along."""
        return self.trial.moves_origin(0)

    @property
    def changes_rotation(self) -> bool:
        """False if the parents do all of the rotating."""
        return bool(self.trial.angle[0])

    @property
    def needs_keyframes(self) -> bool:
        return self.changes_location or self.changes_rotation

    def start_from_frame(self, frame: int, *, with_location: bool) -> None:
        """Start from the pose at another frame. This changes the hierarchy, but not the scene."""
        row = self._row
        rotation = fcurves.value_at(self.owner, rotation_path(self._mode), frame)
        self._channels.rotation[row, : len(rotation)] = rotation
        if with_location and not self._channels.is_connected[row]:
            self._channels.location[row] = fcurves.value_at(self.owner, "location", frame)
        parent_spaces, location_spaces = self._spaces_at(np.zeros(1))
        self._hierarchy.parent_spaces[row] = parent_spaces[0]
        self._hierarchy.location_spaces[row] = location_spaces[0]
        self.trial = self._try_rotation()

    def set_rotation(self, rotation: Rotations) -> None:
        self.rotation = rotation
        self.trial = self._try_rotation()

    def motions(self, progress: Floats) -> Floats:
        """Return the owner's motion (t, 4, 4) at each progress."""
        back_to_start = self._start_pose() @ np.linalg.pinv(self._pose_now)
        motions: Floats = self.rotation.fractions(progress).matrices() @ back_to_start
        return motions

    def tracks(self, timing: Timing) -> Tracks:
        """Return the tracks of the properties that have to change."""
        angle = float(self.rotation.angle[0])
        tracks: Tracks = {}
        if self.changes_rotation:
            orientation_tracks = rotation_tracks.orientation_tracks(
                self._mode, self._rotation_values_at, self._rotation_matrices_at, angle, timing
            )
            for index, track in enumerate(orientation_tracks):
                tracks[rotation_path(self._mode), index] = track
        if self.changes_location:
            location_tracks = rotation_tracks.location_tracks(self._locations_at, angle, timing)
            for index, track in enumerate(location_tracks):
                tracks["location", index] = track
        return tracks

    def start_value(self, name: str, index: int) -> float:
        """Return the value that a location channel or a rotation channel starts from."""
        if name == "location":
            return float(self._channels.location[self._row, index])
        return float(self._channels.rotation[self._row, index])

    def _start_rotation_values(self) -> Floats:
        return self._channels.rotation[self._row, : channel_count(self._mode)]

    def _start_pose(self) -> Floats:
        """Return the world matrix at the start, without the owner's own scale."""
        parent_space = self._hierarchy.parent_spaces[self._row, :3, :3]
        delta_rotation = self._channels.delta_rotation[self._row]
        own_rotation = orientations.to_matrices(self._mode, self._start_rotation_values())
        linear = parent_space @ delta_rotation @ own_rotation
        return affine(linear, self._hierarchy.origin(self._row))

    def _spaces_at(self, progress: Floats) -> tuple[Floats, Floats]:
        """Return the parent space and the location space (t, 4, 4) at each progress."""
        parent_motions, location_motions = self._parent_motion(progress)
        return parent_motions @ self._parent_space_now, location_motions @ self._location_space_now

    def _try_rotation(self) -> ChannelChange:
        angle = abs(float(self.rotation.angle[0]))
        progress = np.ones(1)
        if angle:
            progress[0] = min(_TRIAL_ANGLE / angle, _LARGEST_TRIAL_PROGRESS)
        rows = np.array([self._row], np.intp)
        rotation = self.rotation.fractions(progress)
        return ChannelChange(self._hierarchy, rows, rotation, *self._spaces_at(progress))

    def _locations_at(self, progress: Floats) -> Floats:
        """Return the values (t, 3) of the location channels at each progress."""
        rotations = self.rotation.fractions(progress).matrices()
        world_origins = transform_points(rotations, self._hierarchy.origin(self._row))
        _, location_spaces = self._spaces_at(progress)
        delta_location: Floats = self._channels.delta_location[self._row]
        return transform_points(np.linalg.inv(location_spaces), world_origins) - delta_location

    def _rotation_matrices_at(self, progress: Floats) -> Floats:
        """Return the matrices (t, 3, 3) that the rotation channels must give at each progress."""
        in_world = self.rotation.fractions(progress).linear @ self._start_pose()[:3, :3]
        parent_spaces, _ = self._spaces_at(progress)
        to_channels, _ = inverse(
            parent_spaces[:, :3, :3] @ self._channels.delta_rotation[self._row]
        )
        matrices: Floats = to_channels @ in_world
        return matrices

    def _rotation_values_at(self, progress: Floats) -> Floats:
        """Return the values (t, k) of the rotation channels at each progress, without jumps."""
        start = self._start_rotation_values()
        if self.trial.parent_has_rotated[0]:
            # The axis then moves relative to the parent, so each matrix is converted by itself.
            matrices = self._rotation_matrices_at(progress)
            return orientations.follow(self._mode, start[None], matrices[:, None])[:, 0]
        angles = self.rotation.angle[0] * progress
        return orientations.sweep(self._mode, start, self.trial.direction[0], angles)
