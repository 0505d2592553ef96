"""What Animate expects of the objects that it keys."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.motion.timing import Timing
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, length, unit_columns
from ..result import Owner, Result, add_message
from ..transforms import hinges
from . import frame_choice, unmeasured_modifiers
from .causes import Causes, describe_mismatch
from .comparison import Watch
from .measurement import Measurement
from .subjects import fixed_to_parents, moving_subjects, with_rigid_children, with_shapes


class AnimationCheck:
    """Animate expects objects to keep their shapes, and to face as the rotation makes them.

    Their locations are not checked: a wheel keeps the user's keyframes that make it travel.
    """

    def __init__(
        self, owners: Sequence[Owner], rotations: Mapping[Owner, Rotations], timing: Timing
    ) -> None:
        """`rotations` has the full rotation of each owner that gets keyframes."""
        self._moving = set(owners)
        self._rotations = rotations
        self._timing = timing
        objects = [owner for owner in owners if isinstance(owner, Object)]
        # A hinge has no constraint but its limits, and reports those itself.
        constrained = {obj for obj in objects if obj.constraints and not hinges.is_hinge(obj)}
        self._oriented = constrained.intersection(rotations)

        self._subjects = moving_subjects(with_rigid_children(objects), self._oriented)
        if self._subjects:
            # What gets no keyframes of its own is taken not to rotate.
            matrix_of = {subject.owner: np.eye(4) for subject in self._subjects}
            for owner, rotation in rotations.items():
                matrix_of[owner] = rotation.matrices()[0]
            self._subjects = fixed_to_parents(self._subjects, matrix_of)
        between = frame_choice.frames_between(timing.start, timing.end)
        frames = sorted({timing.start, *between, timing.end})
        self._watch = Watch(self._subjects, over_time=True, frames=frames)

    def report(self, result: Result) -> None:
        """Warn of the objects that change shape or face another way as the keyframes play."""
        causes = Causes(self._moving)
        for mismatch in self._watch.mismatches(self._expected_motion):
            if mismatch.owner in result.skipped:
                continue
            message = describe_mismatch(mismatch, causes)
            if not mismatch.is_shape:
                cause = causes.of_transform(replace(mismatch, frame=None))
                message = f"it orbits, but {cause.name} decides how it faces; {cause.remedy}"
            add_message(result.warnings, mismatch.owner, message)
        self._watch.note_what_was_not_played(result)
        unmeasured_modifiers.warn_of_hidden_readers(
            with_shapes(self._subjects), self._moving, result
        )

    def _expected_motion(self, owner: Owner, before: Measurement, after: Measurement) -> Floats:
        """Expect the motion that the owner has made, apart from how a constrained one faces."""
        expected = after.matrices.copy()
        if owner in self._oriented and len(after.frames) > 1:
            expected[1:, :3, :3] = self._expected_axes(self._rotations[owner], before, after)
        return expected @ np.linalg.pinv(before.matrices)

    def _expected_axes(
        self, rotation: Rotations, before: Measurement, after: Measurement
    ) -> Floats:
        """Return the 3x3 matrices over the range: those of its first frame, rotated."""
        spaces = np.broadcast_to(np.eye(3), (len(after.frames), 3, 3))
        if after.carrier_matrices is not None:
            spaces = after.carrier_matrices[:, :3, :3]
        now, start = spaces[:2]
        start_axes = now @ np.linalg.pinv(start) @ after.matrices[1, :3, :3]
        shares = self._timing.progress(np.array(after.frames[1:], np.float64))
        axes = spaces[1:] @ np.linalg.pinv(now) @ rotation.fractions(shares).linear @ start_axes

        # The scale may have keyframes of the user's own.
        scales = length(after.matrices[1:, :3, :3].swapaxes(1, 2))
        return unit_columns(axes) * scales[:, None]
