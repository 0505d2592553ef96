"""Decide which keyframes Animate gives to each object or bone, before anything is changed.

`animated_rotation` explains motions and the progress, and `transforms.hierarchy` explains rows. An
owner's `trial` is the change that its channels would need for one test angle. That shows which of
them need keyframes, even if the real rotation is a full turn.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.checks import RotationError
from ...core.motion import rotation_tracks
from ...core.motion.rotation_tracks import Path
from ...core.motion.timing import Timing
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, affine, transform_points
from ..result import Owner, Result, add_message, describe
from ..stubs import current_context
from ..transforms import hinge_drives, hinges
from ..transforms.bone_hierarchy import hierarchy_of
from ..transforms.channels import ANGLE_TOO_LARGE, LARGEST_ANGLE, delta_rotation_path, rotation_path
from ..transforms.controllers import SIMULATED, is_simulated
from . import fcurves, splicing
from .aim_constraints import only_aims_with_rotation
from .animated_rotation import AnimatedRotation, ParentMotion, Tracks, no_parent_motion

_TRAVEL_SAMPLES = 17
"""At this many frames of the range, the location is read to see whether an object travels."""


class AnimationPlan:
    """The tracks that play one rotation on each owner.

    Making a plan changes nothing. With `about_origins`, each owner's origin is its pivot.

    An owner whose channels cannot change, such as a locked one, is *skipped*. One on which
    keyframes would not play the rotation is *refused*, and that raises `RotationError`.
    """

    def __init__(
        self, owners: Sequence[Owner], rotations: Rotations, timing: Timing, about_origins: bool
    ) -> None:
        self.tracks: dict[Owner, Tracks] = {}
        self.rotations: dict[Owner, Rotations] = {}
        """The full rotation of each owner that gets keyframes or has constraints that aim it."""
        self.orbiting_hinges: dict[Object, int] = {}
        """The hinges whose own axis has to move, each with its index in `owners`."""
        self.result = Result()

        self._hierarchy = hierarchy_of(owners)
        self._timing = timing
        self._about_origins = about_origins
        self._given = set(owners)
        self._motions: dict[int, Path | None] = {}
        """The motion of each row that moves. It is None if it cannot be predicted."""
        self._refusals: dict[Owner, str] = {}

        for row in self._hierarchy.in_order():
            parent_motion = self._parent_motion(row)
            if parent_motion is None:
                self._motions[row] = None
            elif parent_motion is not no_parent_motion:
                self._motions[row] = self._motion_without_keyframes(row, parent_motion)
            if row < self._hierarchy.given_count:
                self._add(row, rotations[[row]], parent_motion)
        if self._refusals:
            raise RotationError(describe(self._refusals))

    def _parent_motion(self, row: int) -> ParentMotion | None:
        """Return how the row's parent space and location space move, or None if that is unknown."""
        hierarchy = self._hierarchy
        if not any(other in self._motions for other in hierarchy.dependencies.get(row, ())):
            return no_parent_motion
        parent_row = hierarchy.rigid_parents.get(row, hierarchy.position_parents.get(row))
        if parent_row is None:
            return None
        if parent_row not in self._motions:
            return no_parent_motion
        motion = self._motions[parent_row]
        if motion is None:
            return None
        if row in hierarchy.position_parents:
            follow_position = hierarchy.position_follower(row)
            return lambda progress: follow_position(motion(progress))

        def follow_rigidly(progress: Floats) -> tuple[Floats, Floats]:
            motions = motion(progress)
            return motions, motions

        return follow_rigidly

    def _motion_without_keyframes(self, row: int, parent_motion: ParentMotion) -> Path | None:
        """Return the motion that the row gets from its parent alone."""
        if row in self._hierarchy.rigid_parents:
            return self._motions[self._hierarchy.rigid_parents[row]]
        origin = self._hierarchy.origin(row)

        def follow_position(progress: Floats) -> Floats:
            _, location_motions = parent_motion(progress)
            return affine(np.eye(3), transform_points(location_motions, origin) - origin)

        return follow_position

    def _add(self, row: int, rotation: Rotations, parent_motion: ParentMotion | None) -> None:
        """Plan the tracks of one given owner, or record why it is skipped or refused."""
        owner = self._hierarchy.owners[row]
        animated = self._from_start_frame(row, rotation, parent_motion or no_parent_motion)
        if animated.needs_keyframes:
            if reasons := animated.trial.refusals(*animated.trial.new_values()):
                self.result.skipped[owner] = reasons[0]
                return
            if isinstance(owner, Object) and is_simulated(owner):
                self._refusals[owner] = SIMULATED
                return
        self._motions[row] = animated.motions

        reason = self._why_not_rigid(row, rotation, animated, parent_motion)
        if reason is None and (tracks := self._tracks(row, animated)):
            self.tracks[owner] = tracks
            reason = _why_tracks_would_not_play(owner, tracks)
        if reason:
            self._refusals[owner] = reason
        elif animated.needs_keyframes or row in self._hierarchy.controllers:
            self.rotations[owner] = animated.rotation

    def _why_not_rigid(
        self,
        row: int,
        rotation: Rotations,
        animated: AnimatedRotation,
        parent_motion: ParentMotion | None,
    ) -> str | None:
        """Return why no keyframes on the owner's channels would rotate it rigidly."""
        owner = animated.owner
        controller = self._hierarchy.controllers.get(row)
        if controller and not only_aims_with_rotation(owner, rotation, self._given):
            return _offer_hinge(owner, f"{controller} would override its keyframes; disable that")
        if parent_motion is None:
            reason = "it partly follows something else that is selected; animate them one by one"
            return _offer_hinge(owner, reason)
        if not animated.trial.is_rigid[0] and row not in self._hierarchy.hinges:
            reason = "it would be distorted by its unevenly scaled parent; apply the parent's scale"
            return _offer_hinge(owner, reason)
        return None

    def _from_start_frame(
        self, row: int, rotation: Rotations, parent_motion: ParentMotion
    ) -> AnimatedRotation:
        """Return the row's rotation, which starts from the pose that it has at the start frame."""
        animated = AnimatedRotation(self._hierarchy, row, rotation, parent_motion)
        owner = animated.owner
        start = self._timing.start
        is_on_axis_now = parent_motion is no_parent_motion and not animated.changes_location
        if current_context().scene.frame_current_final != start:
            # The axis of a rolling wheel was found where the wheel is now, and travels with it.
            is_rolling = is_on_axis_now and self._travels(owner)
            animated.start_from_frame(start, with_location=not is_rolling)

        if self._about_origins and not hinges.is_mount(owner):
            animated.set_rotation(replace(rotation, pivot=self._hierarchy.origin(row)[None]))
        elif is_on_axis_now and animated.changes_location:
            warning = (
                f"it is off the axis at frame {start}, so it orbits the axis; "
                f"to spin it in place, undo, go to frame {start} and find the axis there"
            )
            add_message(self.result.warnings, owner, warning)
        return animated

    def _travels(self, owner: Owner) -> bool:
        """Return whether the user's own keyframes change the location within the frame range."""
        frames = np.linspace(self._timing.start, self._timing.end, _TRAVEL_SAMPLES).tolist()
        locations = [fcurves.value_at(owner, "location", frame) for frame in frames]
        if not np.ptp(locations, axis=0).any():
            return False
        return not self._channels_animated_earlier(owner, "location")

    def _channels_animated_earlier(self, owner: Owner, name: str) -> list[int]:
        """Return the array indices of a property that Animate has keyed in the range before."""
        return [
            index
            for index, curve in fcurves.find(owner, name).items()
            if splicing.holds_earlier_rotation(curve, self._timing.start, self._timing.end)
        ]

    def _tracks(self, row: int, animated: AnimatedRotation) -> Tracks:
        """Return all tracks of one owner."""
        owner = animated.owner
        if isinstance(owner, Object) and row in self._hierarchy.hinges:
            return self._hinge_tracks(owner, row, animated)

        # The new rotation replaces an earlier one, also in the channels that it does not need.
        tracks = animated.tracks(self._timing)
        for name in ("location", rotation_path(owner.rotation_mode)):
            if (name, 0) not in tracks:
                for index in self._channels_animated_earlier(owner, name):
                    value = animated.start_value(name, index)
                    tracks[name, index] = rotation_tracks.constant_track(value, self._timing)
        return tracks

    def _hinge_tracks(self, hinge: Object, row: int, animated: AnimatedRotation) -> Tracks:
        """Return the track of a hinge's angle. A hinge that has to orbit is recorded instead."""
        if not animated.needs_keyframes:
            return {}
        trial_angle = animated.trial.hinge_angle(0)
        if trial_angle is None or animated.trial.parent_has_rotated[0]:
            self.orbiting_hinges[hinge] = row
            return {}
        if hinge_drives.is_foreign(hinge):
            self._refusals[hinge] = "a driver on its Z rotation would override keyframes; delete it"
        elif hinge_drives.driver_of(hinge):
            self._refusals[hinge] = (
                "its driver would override keyframes; remove the drive in the Hinge subpanel"
            )

        # The trial gives only the sign, which says whether the hinge's Z points along the axis.
        angle = float(np.copysign(animated.rotation.angle[0], trial_angle))
        # The channel may be beyond the hinge's limits. The swing starts where the hinge is shown.
        start = hinges.shown_angle(hinge, animated.start_value(*hinges.ANGLE))
        end, warning = hinges.swing(hinge, start, angle)
        if abs(end) > LARGEST_ANGLE:
            self._refusals[hinge] = ANGLE_TOO_LARGE
            return {}
        if warning:
            add_message(self.result.warnings, hinge, warning)
        return {hinges.ANGLE: rotation_tracks.hinge_track(start, angle, end, self._timing)}


def _why_tracks_would_not_play(owner: Owner, tracks: Tracks) -> str | None:
    """Return why other animation would change what these tracks play, or must not be replaced."""
    if reason := fcurves.why_keys_would_not_play(owner, {name for name, _ in tracks}):
        return _offer_hinge(owner, reason)
    delta_paths = {"delta_location", delta_rotation_path(owner.rotation_mode)}
    if isinstance(owner, Object) and fcurves.animated_paths(owner) & delta_paths:
        reason = "its delta transforms are animated; clear their keyframes"
        return _offer_hinge(owner, reason)

    curves = []
    for name, index in tracks:
        if curve := fcurves.find(owner, name).get(index):
            curves.append(curve)
    return fcurves.why_protected(curves)


def _offer_hinge(owner: Owner, message: str) -> str:
    """Return the message with Add Hinge as a second remedy, if that would help this owner."""
    if isinstance(owner, Object) and not hinges.is_hinge(owner):
        return f"{message}, or use Add Hinge and animate the hinge"
    return message
