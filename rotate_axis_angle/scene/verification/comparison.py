"""Measure objects before and after an action, and find those that did not do as expected."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from bpy.types import ID

from ...core.vectors import Bools, Floats, inverse, matrix_norm, max_abs
from ..geometry.modes import is_in_edit_mode
from ..result import Owner, Result, add_message, object_of
from ..stubs import untyped
from ..transforms import evaluation, parents
from . import frame_choice
from .measurement import Measurement, Subject, measure
from .references import References
from .shapes import same_shape
from .suspects import MOST_SHAPES, spread_rows

_SHAPE_TOLERANCE = 1e-4
"""The fraction of its size by which a shape may be off."""

_ROUNDING = 2e-6
"""The fraction of its distance from the world's origin by which 32-bit floats misplace a point."""

PLAYBACK_NOISE = 10.0
"""Evaluating F-Curves adds rounding, so tolerances over time are this many times wider."""

_NOISE_PER_RADIAN = 0.05
"""An angle of 20 radians, in 32 bits, adds as much rounding as the usual tolerance allows."""

_MOST_PLAYED_COPIES = 2000
"""Of more copies than this, only some steps are measured at several frames."""

Expectation = Callable[[Owner, Measurement, Measurement], Floats]
"""From an owner and its measurements before and after, to the 4x4 matrix by which it should have
moved in world space. That is one matrix, or one for each frame."""

Copies = Sequence[Mapping[Owner, Owner]]
"""For each step of Copies, the copy of each source."""


@dataclass(frozen=True)
class Mismatch:
    """An object or a bone that is not as an action expects."""

    owner: Owner
    source: Owner
    """The original if the owner is a copy, and otherwise the owner itself."""
    is_shape: bool
    """Whether the shape is wrong although the transform is right."""
    frame: float | None
    """Where it shows, or None if it shows at the current frame."""


@dataclass(frozen=True)
class _Case:
    """What to measure after the action, and what to compare it with."""

    subject: Subject
    source: Owner
    before: Measurement


class Watch:
    """Made before a change, it tells afterwards what did not move as expected."""

    def __init__(
        self,
        subjects: Sequence[Subject],
        *,
        over_time: bool = False,
        frames: Sequence[float] = (),
        noise: float = 1.0,
    ) -> None:
        """Measure the subjects. `noise` multiplies the tolerance for their transforms.

        With `over_time` they are *played*, which means measured at other frames too: at the given
        `frames`, or else at some that suit their animation, if they have any.
        """
        self._noise = noise
        self._groups: list[list[_Case]] = []
        """The cases of one group are measured at the same frames."""
        self._why_not_played: dict[Owner, str] = {}
        groups: list[tuple[Sequence[Subject], Sequence[float]]] = [(subjects, [])]
        if over_time and subjects:
            keyframes, self._why_not_played = _plan_playback(subjects)
            played = [each for each in subjects if self._is_played(each)]
            not_played = [each for each in subjects if not self._is_played(each)]
            groups = [(played, frames or keyframes), (not_played, [])]

        for group, other_frames in groups:
            if not group:
                continue
            pairs = zip(group, measure(group, other_frames), strict=True)
            self._groups.append(
                [_Case(each, each.owner, measurement) for each, measurement in pairs]
            )

    def mismatches(self, expectation: Expectation, copies: Copies = ()) -> list[Mismatch]:
        """Measure again, and compare. With `copies`, those are compared with their sources."""
        found: list[Mismatch] = []
        for cases in self._groups:
            if copies:
                cases = _cases_of_copies(cases, copies)
            after = measure([case.subject for case in cases], cases[0].before.frames[1:])
            with np.errstate(all="ignore"):  # Blender lets NaN into matrices and meshes.
                found += self._compare(cases, after, expectation)
        return found

    def note_what_was_not_played(self, result: Result) -> None:
        """Tell the user of the objects that could be measured only at the current frame."""
        for obj, reason in self._why_not_played.items():
            if not is_in_edit_mode(object_of(obj)):
                message = f"it depends on {reason}, so only the current frame was checked"
                add_message(result.notes, obj, message)

    def _is_played(self, subject: Subject) -> bool:
        return object_of(subject.owner) not in self._why_not_played

    def _compare(
        self, cases: Sequence[_Case], measurements: Sequence[Measurement], expectation: Expectation
    ) -> Iterator[Mismatch]:
        """Yield a mismatch for each case with a wrong transform, or else with a wrong shape."""
        before = np.array([case.before.matrices for case in cases])
        actual = np.array([measurement.matrices for measurement in measurements])
        motions = np.empty_like(before)
        for row, case in enumerate(cases):
            motions[row] = expectation(case.subject.owner, case.before, measurements[row])

        frames = measurements[0].frames
        noise = 1.0
        if len(frames) > 1:
            noise = PLAYBACK_NOISE
        # All transforms are compared at once. Only those that fail get a tolerance of their own.
        misplaced = transforms_differ(motions, before, actual, max(noise, self._noise))

        for row, case in enumerate(cases):
            owner = case.subject.owner
            if case.subject.check_transform and misplaced[row].any():
                widened = max(noise, self._noise) + _angle_noise(owner)
                wrong = transforms_differ(motions[row], before[row], actual[row], widened).tolist()
                if any(wrong):
                    yield Mismatch(owner, case.source, False, _first_frame(wrong, frames))
                    continue
            if case.subject.check_shape:
                after = measurements[row]
                wrong = _shapes_differ(motions[row], case.before, after, noise, _angle_noise(owner))
                if any(wrong):
                    yield Mismatch(owner, case.source, True, _first_frame(wrong, frames))


def _angle_noise(owner: Owner) -> float:
    """Return how much to widen the tolerance, since angles of many turns have fewer decimals."""
    radians = 0.0
    for obj in parents.self_and_ancestors(object_of(owner)):
        if obj.rotation_mode == "AXIS_ANGLE":
            radians += abs(untyped(obj.rotation_axis_angle)[0])
        elif obj.rotation_mode != "QUATERNION":
            radians += sum(map(abs, obj.rotation_euler[:]))
    return radians * _NOISE_PER_RADIAN


def _first_frame(wrong: Sequence[bool], frames: Sequence[float]) -> float | None:
    """Return the first of the frames at which something is wrong, or None for the current one."""
    if wrong[0]:
        return None
    return frames[wrong.index(True)]


def transforms_differ(motions: Floats, before: Floats, actual: Floats, noise: float) -> Bools:
    """Return which matrices (..., 4, 4) have not moved by the motions, beyond rounding."""
    # Rounding grows with the largest coordinate that goes into a result.
    reach = max_abs(before[..., :3, 3]) + max_abs(motions[..., :3, 3])
    expected = (motions @ before).reshape(-1, 4, 4)
    differ = evaluation.matrices_differ(expected, actual.reshape(-1, 4, 4), reach.ravel(), noise)
    return differ.reshape(reach.shape)


def _shapes_differ(
    motions: Floats, before: Measurement, after: Measurement, noise: float, angle_noise: float
) -> list[bool]:
    """Return for each frame whether the shape has not moved by the motion."""
    if before.shapes is None or after.shapes is None:
        return []
    # Shapes are in local space. These matrices take a point from there to where it now belongs.
    to_local, has_size = inverse(after.matrices[:, :3, :3])
    changes = motions @ before.matrices
    changes[:, :3, 3] -= after.matrices[:, :3, 3]
    changes[:, :3] = to_local @ changes[:, :3]

    reach = max_abs(before.matrices[:, :3, 3]) + max_abs(after.matrices[:, :3, 3])
    rounding = (noise + angle_noise) * _ROUNDING * reach * matrix_norm(to_local)
    share = noise * _SHAPE_TOLERANCE + angle_noise * _ROUNDING
    differ = []
    for column, (old, new) in enumerate(zip(before.shapes, after.shapes, strict=True)):
        if not has_size[column]:  # With a scale of zero, there is no local space to compare in.
            differ.append(False)
            continue
        differ.append(not same_shape(old, new, changes[column], share, rounding[column]))
    return differ


def _cases_of_copies(sources: Sequence[_Case], copies: Copies) -> list[_Case]:
    """Return a case for each copy to measure, which compares it with its source.

    A *step* has one copy of each source. If there are too many steps to measure, evenly spaced ones
    are taken.
    """
    if len(sources[0].before.frames) > 1:
        most_steps = max(2, _MOST_PLAYED_COPIES // len(sources))
        copies = [copies[row] for row in spread_rows(len(copies), most_steps)]
    shape_count = max(1, sum(case.subject.check_shape for case in sources))
    steps_with_shapes = spread_rows(len(copies), max(2, MOST_SHAPES // shape_count))

    cases = []
    for row, copy_of in enumerate(copies):
        for case in sources:
            source = case.subject
            check_shape = source.check_shape and row in steps_with_shapes
            subject = Subject(copy_of[source.owner], source.check_transform, check_shape)
            if source.carrier:
                subject = replace(subject, carrier=object_of(copy_of[source.carrier]))
            if source.carried_by_parent_of:
                child = object_of(copy_of[source.carried_by_parent_of])
                subject = replace(subject, carried_by_parent_of=child)
            if subject.check_transform or subject.check_shape:
                cases.append(replace(case, subject=subject))
    return cases


def _plan_playback(subjects: Sequence[Subject]) -> tuple[list[float], dict[Owner, str]]:
    """Return frames that suit the animation, and why some of the objects cannot be played."""
    references = References()
    objects = {object_of(subject.owner) for subject in subjects}
    used = references.dependencies(objects)
    data_by_reason: dict[str, list[ID]] = {}
    for data in used:
        if reason := frame_choice.why_not_playable(data):
            data_by_reason.setdefault(reason, []).append(data)

    reasons: dict[Owner, str] = {}
    for reason, data_blocks in sorted(data_by_reason.items()):
        for obj in objects.intersection(references.dependents(data_blocks)):
            reasons[obj] = reason
    return frame_choice.frames_for(used), reasons
