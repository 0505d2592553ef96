"""Measure objects before and after an action, and find those that did not do as expected."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.vectors import Bools, Floats, inverse, matrix_norm, max_abs
from ..result import Owner, object_of
from ..transforms import evaluation
from . import frame_choice
from .measurement import Sample, Subject, measure
from .references import References
from .shapes import same_shape
from .suspects import MOST_SHAPES, spread_rows

_SHAPE_TOLERANCE = 1e-4
"""The fraction of its size by which a shape may be off."""

_ROUNDING = 2e-6
"""The fraction of its distance from the world's origin by which 32-bit floats misplace a point."""

PLAYBACK_NOISE = 10.0
"""Evaluating F-Curves adds rounding, so tolerances over time are this many times wider."""

_MOST_PLAYED_COPIES = 2000

Expectation = Callable[[Owner, Sample, Sample], Floats]
"""From an owner and its samples before and after, to the 4x4 matrix by which it should have moved
in world space. That is one matrix, or one for each frame."""

Copies = Sequence[Mapping[Owner, Owner]]
"""For each step of Copies, the copy of each source."""


@dataclass(frozen=True)
class Mismatch:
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
    before: Sample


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
        """Measure the subjects. `noise` widens the tolerance for their transforms.

        With `over_time` they are measured at other frames too: at the given `frames`, or else at
        some that suit their animation, if they have any.
        """
        self._noise = noise
        self._groups: list[list[_Case]] = []
        for group, other_frames in _split_by_frames(subjects, over_time, frames):
            pairs = zip(group, measure(group, other_frames), strict=True)
            self._groups.append([_Case(each, each.owner, sample) for each, sample in pairs])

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

    def _compare(
        self, cases: Sequence[_Case], samples: Sequence[Sample], expectation: Expectation
    ) -> Iterator[Mismatch]:
        before = np.array([case.before.matrices for case in cases])
        actual = np.array([sample.matrices for sample in samples])
        motions = np.empty_like(before)
        for row, case in enumerate(cases):
            motions[row] = expectation(case.subject.owner, case.before, samples[row])

        frames = samples[0].frames
        noise = PLAYBACK_NOISE if len(frames) > 1 else 1.0
        misplaced = transforms_differ(motions, before, actual, max(noise, self._noise)).tolist()
        for row, case in enumerate(cases):
            wrong = misplaced[row]
            is_shape = not (case.subject.check_transform and any(wrong))
            if is_shape:
                wrong = _shapes_differ(motions[row], case.before, samples[row], noise)
            if any(wrong):
                frame = None if wrong[0] else frames[wrong.index(True)]
                yield Mismatch(case.subject.owner, case.source, is_shape, frame)


def transforms_differ(motions: Floats, before: Floats, actual: Floats, noise: float) -> Bools:
    """Return which matrices (..., 4, 4) have not moved by the motions, beyond rounding."""
    reach = max_abs(before[..., :3, 3]) + max_abs(motions[..., :3, 3])
    expected = (motions @ before).reshape(-1, 4, 4)
    differ = evaluation.matrices_differ(expected, actual.reshape(-1, 4, 4), reach.ravel(), noise)
    return differ.reshape(reach.shape)


def _shapes_differ(motions: Floats, before: Sample, after: Sample, noise: float) -> list[bool]:
    """Return for each frame whether the shape has not moved by the motion."""
    if before.shapes is None or after.shapes is None:
        return []
    # Shapes are in local space. These matrices take a point from there to where it now belongs.
    to_local, has_size = inverse(after.matrices[:, :3, :3])
    changes = motions @ before.matrices
    changes[:, :3, 3] -= after.matrices[:, :3, 3]
    changes[:, :3] = to_local @ changes[:, :3]

    reach = max_abs(before.matrices[:, :3, 3]) + max_abs(after.matrices[:, :3, 3])
    rounding = noise * _ROUNDING * reach * matrix_norm(to_local)
    differ = []
    for column, (old, new) in enumerate(zip(before.shapes, after.shapes, strict=True)):
        same = same_shape(old, new, changes[column], noise * _SHAPE_TOLERANCE, rounding[column])
        differ.append(bool(has_size[column]) and not same)
    return differ


def _cases_of_copies(sources: Sequence[_Case], copies: Copies) -> list[_Case]:
    """Return a case for each copy to measure. Of many steps, evenly spaced ones are taken."""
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
                top = object_of(copy_of[source.carried_by_parent_of])
                subject = replace(subject, carried_by_parent_of=top)
            if subject.check_transform or subject.check_shape:
                cases.append(replace(case, subject=subject))
    return cases


def _split_by_frames(
    subjects: Sequence[Subject], over_time: bool, frames: Sequence[float]
) -> list[tuple[Sequence[Subject], list[float]]]:
    """Return groups of subjects, each with the frames besides the current one to measure it at."""
    if not subjects:
        return []
    if not over_time:
        return [(subjects, [])]

    references = References()
    used = references.dependencies(object_of(subject.owner) for subject in subjects)
    not_playable = references.dependents(filter(frame_choice.cannot_be_played, used))
    played = [each for each in subjects if object_of(each.owner) not in not_playable]
    rest = [each for each in subjects if object_of(each.owner) in not_playable]

    groups: list[tuple[Sequence[Subject], list[float]]] = []
    if played:
        groups.append((played, list(frames) or frame_choice.frames_for(used)))
    if rest:
        groups.append((rest, []))
    return groups
