"""The keys that play a turn on one object or bone, whose frame may be moving too."""

from collections.abc import Callable

import numpy as np

from ...core.motion import orientations, rotation_tracks
from ...core.motion.bezier import Track
from ...core.motion.rotation_tracks import Path
from ...core.motion.timing import Timing
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, affine, inverse, max_abs, transform_points
from ..transforms.channel_solver import ChannelChange
from ..transforms.channels import channel_count, rotation_path
from ..transforms.hierarchy import Hierarchy
from . import fcurves

Tracks = dict[tuple[str, int], Track]
"""By property and component."""

Carriage = Callable[[Floats], tuple[Floats, Floats]]
"""From shares of the turn to the 4x4 motions of a frame and of a place, counted from now."""


def standing(shares: Floats) -> tuple[Floats, Floats]:
    still = np.broadcast_to(np.eye(4), (len(shares), 4, 4))
    return still, still


class RowTurn:
    """One row's turn, from the pose that its channels have in the tree's snapshot."""

    def __init__(self, tree: Hierarchy, row: int, turn: Rotations, carriage: Carriage) -> None:
        self._tree, self._row, self._carriage, self.turn = tree, row, carriage, turn
        self.owner = tree.owners[row]
        self._frame_now, self._place_now = (
            tree.parent_spaces[row].copy(),
            tree.location_spaces[row].copy(),
        )
        self._pose_now = self._pose()
        self.change = self._trial()

    def rewind(self, frame: int, *, location: bool) -> None:
        """Go back to the pose at a frame, and to where what carries the row starts from."""
        tree, row, channels = self._tree, self._row, self._tree.channels
        rotation = fcurves.value_at(self.owner, rotation_path(self.owner.rotation_mode), frame)
        channels.rotation[row, : len(rotation)] = rotation
        if location and not channels.connected[row]:
            channels.location[row] = fcurves.value_at(self.owner, "location", frame)
        (tree.parent_spaces[row],), (tree.location_spaces[row],) = self._frames(np.zeros(1))
        self.change = self._trial()

    def aim(self, turn: Rotations) -> None:
        self.turn = turn
        self.change = self._trial()

    def motion(self) -> Path:
        """From the pose now to the pose at each share, as 4x4 matrices."""
        back = self._pose() @ np.linalg.pinv(self._pose_now)
        return lambda shares: self.turn.fractions(shares).matrices() @ back

    @property
    def moves(self) -> bool:
        """If not, the origin is on the axis or is carried along."""
        return bool(max_abs(self.change.shift[0]) > self.change.slack[0])

    @property
    def spins(self) -> bool:
        return bool(self.change.angle[0])

    def tracks(self, timing: Timing) -> Tracks:
        """For the channels that have to change."""
        angle = float(self.turn.angle[0])
        tracks: Tracks = {}
        if self.spins:
            mode = self.owner.rotation_mode
            found = rotation_tracks.orientation_tracks(mode, *self._orientations(), angle, timing)
            tracks |= {(rotation_path(mode), i): track for i, track in enumerate(found)}
        if self.moves:
            found = rotation_tracks.location_tracks(self._locations, angle, timing)
            tracks |= {("location", i): track for i, track in enumerate(found)}
        return tracks

    def start_value(self, name: str, index: int) -> float:
        channels = self._tree.channels
        return float(
            (channels.location if name == "location" else channels.rotation)[self._row, index]
        )

    def _start(self) -> Floats:
        return self._tree.channels.rotation[self._row, : channel_count(self.owner.rotation_mode)]

    def _pose(self) -> Floats:
        """The world matrix, without the row's own scale."""
        tree, row = self._tree, self._row
        own = orientations.to_matrices(self.owner.rotation_mode, self._start())
        linear = tree.parent_spaces[row, :3, :3] @ tree.channels.delta_rotation[row] @ own
        return affine(linear, tree.origin(row))

    def _frames(self, shares: Floats) -> tuple[Floats, Floats]:
        frames, places = self._carriage(shares)
        return frames @ self._frame_now, places @ self._place_now

    def _trial(self) -> ChannelChange:
        """What holds for one ordinary angle holds for all of them."""
        angle = abs(float(self.turn.angle[0]))
        share = np.array([min(1 / angle, 1e3) if angle else 1.0])
        return ChannelChange(
            self._tree, np.array([self._row]), self.turn.fractions(share), *self._frames(share)
        )

    def _locations(self, shares: Floats) -> Floats:
        wanted = transform_points(
            self.turn.fractions(shares).matrices(), self._tree.origin(self._row)
        )
        delta: Floats = self._tree.channels.delta_location[self._row]
        return transform_points(np.linalg.inv(self._frames(shares)[1]), wanted) - delta

    def _orientations(self) -> tuple[Path, Path]:
        """The rotation channels' values, and their matrices."""
        mode, start, angle = self.owner.rotation_mode, self._start(), self.turn.angle[0]
        delta = self._tree.channels.delta_rotation[self._row]
        first = (
            self._tree.parent_spaces[self._row, :3, :3]
            @ delta
            @ orientations.to_matrices(mode, start)
        )

        def matrices(shares: Floats) -> Floats:
            frames = self._frames(shares)[0][:, :3, :3] @ delta
            found: Floats = inverse(frames)[0] @ self.turn.fractions(shares).linear @ first
            return found

        def values(shares: Floats) -> Floats:
            if self.change.reoriented[0]:
                return orientations.follow(mode, start[None], matrices(shares)[:, None])[:, 0]
            return orientations.sweep(mode, start, self.change.direction[0], angle * shares)

        return values, matrices
