"""What Add Hinge and Hinge Assembly expect of the parts that they put on hinges."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats
from ..journal import temporary_changes
from ..result import Owner, Result, add_message, object_of
from ..stubs import not_none
from ..transforms import hinges
from . import unmeasured_modifiers
from .causes import Causes, describe_mismatch, when
from .comparison import Mismatch, Watch
from .expectations import stays
from .measurement import Measurement
from .subjects import (
    moving_subjects,
    self_and_holders,
    with_rigid_children,
    with_shapes,
)

_TRIAL_SWING = 2.0
"""In radians: how far a hinge without limits is swung each way to try it."""


class HingeCheck:
    """Add Hinge expects that nothing moves, and that a trial swing moves the parts rigidly."""

    def __init__(self, parts: Sequence[Object], *, keeps_animation: bool = True) -> None:
        """Without `keeps_animation` the parts get new parents, so they may move at other frames."""
        self._parts = set(parts)
        self._subjects = moving_subjects(with_rigid_children(parts), parts)
        self._watch = Watch(self._subjects, over_time=keeps_animation)

    def report(self, new_hinges: Collection[Object], result: Result) -> None:
        """Swing all the new hinges at once, put them back, and warn of the parts that strayed."""
        causes = Causes(self._parts)
        found = {mismatch.owner: mismatch for mismatch in self._trial_swing(set(new_hinges))}
        for owner, mismatch in found.items():
            if mismatch.is_shape:
                cause = causes.of_moved_shape(object_of(owner))
                message = f"its shape changes as the hinge swings, because of {cause.name}"
            else:
                cause = causes.of_transform(replace(mismatch, frame=None))
                message = f"{cause.name} keeps it from swinging with the hinge{when(mismatch)}"
            add_message(result.warnings, owner, f"{message}; {cause.remedy}")

        for mismatch in self._watch.mismatches(stays):
            if mismatch.owner not in found and not self._has_left_its_parent(mismatch, result):
                add_message(result.warnings, mismatch.owner, describe_mismatch(mismatch, causes))
        self._watch.note_what_was_not_played(result)
        unmeasured_modifiers.warn_of_hidden_readers(
            with_shapes(self._subjects), self._parts, result
        )

    def _has_left_its_parent(self, mismatch: Mismatch, result: Result) -> bool:
        """Return whether the action has explained it: a part or its parent has a new parent."""
        return any(each in result.warnings for each in self_and_holders(mismatch.owner))

    def _trial_swing(self, new_hinges: set[Object]) -> list[Mismatch]:
        """Return what does not swing rigidly with the nearest new hinge above it."""
        subjects = []
        for subject in self._subjects:
            above = [each for each in self_and_holders(subject.owner) if each in new_hinges]
            if above:
                subjects.append(replace(subject, carrier=object_of(above[0])))
        if not subjects:
            return []

        watch = Watch(subjects, over_time=True)
        found: list[Mismatch] = []
        for end in range(2):
            with temporary_changes() as trial:
                for hinge in new_hinges:
                    trial.set(hinge, "rotation_euler", (0, 0, _trial_angles(hinge)[end]))
                found += watch.mismatches(_with_carrier)
        return found


def _trial_angles(hinge: Object) -> tuple[float, float]:
    """Return the two angles to try the hinge at, which are its limits if it has any."""
    low, high = hinges.limits(hinge)
    if math.isfinite(low):
        return low, high
    return -_TRIAL_SWING, _TRIAL_SWING


def _with_carrier(_owner: Owner, before: Measurement, after: Measurement) -> Floats:
    """Expect the owner to make the motion that its carrier has made."""
    return not_none(after.carrier_matrices) @ np.linalg.pinv(not_none(before.carrier_matrices))
