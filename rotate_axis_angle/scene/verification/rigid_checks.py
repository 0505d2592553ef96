"""What Rotate, Align, Copies, Animate and Add Hinge expect: that objects move rigidly.

Other objects that react to the rotation, such as a camera that tracks the part, work as the user
set them up, and are not checked.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object, PoseBone

from ...core.motion.timing import Timing
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, Ints, affine, length, transform_points, unit
from ..copies.kept_orientation import has_path
from ..journal import Journal
from ..result import Owner, Result, add_message, object_of, quoted_names
from ..stubs import not_none
from ..transforms import hinges
from ..transforms.constraints import child_ofs
from ..transforms.hierarchy import Hierarchy
from . import frame_choice, suspects, unevaluated
from .causes import Causes, when
from .comparison import PLAYBACK_NOISE, Copies, Mismatch, Watch, transforms_differ
from .measurement import Sample, Subject
from .references import drivers_of

_TRIAL_SWING = 2.0
"""In radians: how far a hinge without limits is swung each way to try it."""


class RotationCheck:
    """Rotate and Align expect each owner to move rigidly, with its modifiers and instances."""

    def __init__(self, hierarchy: Hierarchy, matrices: Floats, *, whole_animation: bool) -> None:
        """`matrices` has the 4x4 rotation of each of the hierarchy's given owners."""
        self._owners = hierarchy.owners[: hierarchy.given_count]
        self._moving = set(self._owners)
        self._matrices = matrices
        if isinstance(self._owners[0], PoseBone):
            self._subjects = _bone_subjects(hierarchy)
        else:
            # The hierarchy has already visited each object, which saves a second visit.
            linked = sorted({*hierarchy.dependencies, *hierarchy.controllers, *hierarchy.hinges})
            candidates = [self._owners[row] for row in linked if row < hierarchy.given_count]
            self._subjects = _subjects(self._owners, candidates)
        if whole_animation and self._subjects:
            self._subjects = _fixed_to_parents(self._subjects, self._matrix_by_owner())
        self._watch = Watch(self._subjects, over_time=whole_animation, noise=hierarchy.noise)

    def report(self, result: Result, stopped: Collection[Owner] = ()) -> None:
        """Warn of what did not move so. The `stopped` hinges have reached a limit, and said so."""
        if not self._subjects:
            return
        matrix_of = self._matrix_by_owner()
        found = self._watch.mismatches(
            lambda owner, before, after: _about_carried_axis(matrix_of[owner], before, after)
        )
        causes = Causes(self._moving)
        for mismatch in found:
            is_stopped = any(each in stopped for each in _self_and_holders(mismatch.owner))
            if not is_stopped and mismatch.owner not in result.skipped:
                add_message(result.warnings, mismatch.owner, _message(mismatch, causes))
        unevaluated.warn_of_hidden_readers(_shaped(self._subjects), self._moving, result)

    def _matrix_by_owner(self) -> dict[Owner, Floats]:
        return dict(zip(self._owners, self._matrices, strict=True))


class CopyCheck:
    """Copies expects each copy to show what its source shows, rotated, at every frame."""

    def __init__(self, sources: Sequence[Object], matrices: Floats) -> None:
        """`matrices` has any one step's 4x4 rotation of each source."""
        self._sources = set(sources)
        self._subjects = _subjects(sources, sources)
        if self._subjects:
            matrix_of: dict[Owner, Floats] = dict(zip(sources, matrices, strict=True))
            self._subjects = _fixed_to_parents(self._subjects, matrix_of)
        self._watch = Watch(self._subjects, over_time=True)

    def report(self, copies: Copies, matrix_of: Mapping[Owner, Floats], result: Result) -> None:
        """Warn of the copies that differ from their sources times their own 4x4 matrices."""
        found = self._watch.mismatches(
            lambda copy, before, after: _about_carried_axis(matrix_of[copy], before, after), copies
        )
        causes = Causes(self._sources, children_follow=False)
        for mismatch in found:
            add_message(result.warnings, mismatch.owner, _message(mismatch, causes))
        unevaluated.warn_of_hidden_readers(_shaped(self._subjects), self._sources, result)


class KeptOrientationCheck:
    """With Keep Orientation, Copies expects that only the origin of each top is rotated.

    All that is below a top moves as it does. The module `kept_orientation` explains tops.
    """

    def __init__(self, sources: Sequence[Object], tops: Ints) -> None:
        self._top_of = {obj: sources[top] for obj, top in zip(sources, tops, strict=True)}
        self._with_path = set(filter(has_path, self._top_of.values()))
        subjects = {subject.owner: subject for subject in _subjects(sources, sources)}
        for top in filter(self._with_path.__contains__, sources):
            subjects[top] = replace(subjects.get(top, Subject(top)), check_transform=True)

        self._subjects = []
        for subject in subjects.values():
            top = self._top_of[object_of(subject.owner)]
            if top != subject.owner:
                subject = replace(subject, carrier=top)
            elif top.parent or child_ofs(top):
                subject = replace(subject, carried_by_parent_of=top)
            self._subjects.append(subject)
        self._watch = Watch(self._subjects, over_time=True)

    def report(self, copies: Copies, matrix_of: Mapping[Owner, Floats], result: Result) -> None:
        """Warn of the copies that are not where their own 4x4 rotations should have taken them."""
        tops = set(self._top_of.values())
        copies_of_tops = {copy_of[top] for copy_of in copies for top in tops}

        def expected_motion(copy: Owner, before: Sample, after: Sample) -> Floats:
            if copy in copies_of_tops:
                return _shift_of_origin(matrix_of[copy], before, after)
            shifts = not_none(after.carrier_matrices) - not_none(before.carrier_matrices)
            return affine(np.eye(3), shifts[:, :3, 3])

        causes = Causes(self._top_of, children_follow=False)
        for mismatch in self._watch.mismatches(expected_motion, copies):
            add_message(result.warnings, mismatch.owner, self._message(mismatch, causes))
        unevaluated.warn_of_hidden_readers(_shaped(self._subjects), set(self._top_of), result)

    def _message(self, mismatch: Mismatch, causes: Causes) -> str:
        source = object_of(mismatch.source)
        top = self._top_of[source]
        used = causes.changed_objects_used_by(source)
        if separate := sorted(obj.name for obj in used if self._top_of[obj] != top):
            return (
                f"it uses {quoted_names(separate)}, which Keep Orientation moves separately; "
                "give them one parent, and copy that too"
            )
        if source in self._with_path and not mismatch.is_shape and not source.constraints:
            return (
                f"its animated location cannot be rotated, so it is off its path{when(mismatch)}; "
                "bake it into keyframes first, with Bake Action"
            )
        return _message(mismatch, causes)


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

        self._subjects = _subjects(objects, self._oriented)
        if self._subjects:
            matrix_of = {owner: each.matrices()[0] for owner, each in rotations.items()}
            matrix_of |= {owner: np.eye(4) for owner in owners if owner not in rotations}
            self._subjects = _fixed_to_parents(self._subjects, matrix_of)
        between = frame_choice.frames_between(timing.start, timing.end)
        frames = sorted({timing.start, *between, timing.end})
        self._watch = Watch(self._subjects, over_time=True, frames=frames)

    def report(self, result: Result) -> None:
        causes = Causes(self._moving)
        for mismatch in self._watch.mismatches(self._expected_motion):
            if mismatch.owner in result.skipped:
                continue
            message = _message(mismatch, causes)
            if not mismatch.is_shape:
                cause = causes.of_transform(replace(mismatch, frame=None))
                message = f"it orbits, but {cause.name} decides how it faces; {cause.remedy}"
            add_message(result.warnings, mismatch.owner, message)
        unevaluated.warn_of_hidden_readers(_shaped(self._subjects), self._moving, result)

    def _expected_motion(self, owner: Owner, before: Sample, after: Sample) -> Floats:
        expected = after.matrices.copy()
        if owner in self._oriented and len(after.frames) > 1:
            expected[1:, :3, :3] = self._expected_axes(self._rotations[owner], before, after)
        return expected @ np.linalg.pinv(before.matrices)

    def _expected_axes(self, rotation: Rotations, before: Sample, after: Sample) -> Floats:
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
        return unit(axes.swapaxes(1, 2)).swapaxes(1, 2) * scales[:, None]


class HingeCheck:
    """Add Hinge expects that nothing moves, and that a trial swing moves the parts rigidly."""

    def __init__(self, parts: Sequence[Object]) -> None:
        self._parts = set(parts)
        self._subjects = _subjects(parts, parts)
        self._watch = Watch(self._subjects, over_time=True)

    def report(self, new_hinges: Collection[Object], result: Result) -> None:
        """Swing all the new hinges at once, put them back, and warn of the parts that strayed."""
        causes = Causes(self._parts)
        found = {each.owner: each for each in self._trial_swing(set(new_hinges))}
        for owner, mismatch in found.items():
            if mismatch.is_shape:
                cause = causes.of_moved_shape(object_of(owner))
                message = f"its shape changes as the hinge swings, because of {cause.name}"
            else:
                cause = causes.of_transform(replace(mismatch, frame=None))
                message = f"{cause.name} keeps it from swinging with the hinge{when(mismatch)}"
            add_message(result.warnings, owner, f"{message}; {cause.remedy}")

        for mismatch in self._watch.mismatches(lambda *_: np.eye(4)):
            if mismatch.owner not in found and not self._has_left_its_parent(mismatch, result):
                add_message(result.warnings, mismatch.owner, _message(mismatch, causes))
        unevaluated.warn_of_hidden_readers(_shaped(self._subjects), self._parts, result)

    def _has_left_its_parent(self, mismatch: Mismatch, result: Result) -> bool:
        """Return whether the action has explained it: a part or its parent has a new parent."""
        return any(each in result.warnings for each in _self_and_holders(mismatch.owner))

    def _trial_swing(self, new_hinges: set[Object]) -> list[Mismatch]:
        subjects = []
        for subject in self._subjects:
            above = (each for each in _self_and_holders(subject.owner) if each in new_hinges)
            if hinge := next(above, None):
                subjects.append(replace(subject, carrier=object_of(hinge)))
        watch = Watch(subjects, over_time=True)

        found: list[Mismatch] = []
        for end in range(2 if subjects else 0):
            trial = Journal()
            try:
                for hinge in new_hinges:
                    limit = hinges.limits(hinge)[end]
                    angle = limit if math.isfinite(limit) else math.copysign(_TRIAL_SWING, limit)
                    trial.set(hinge, "rotation_euler", (0, 0, angle))
                found += watch.mismatches(_with_carrier)
            finally:
                trial.roll_back()
        return found


def _subjects(owners: Iterable[Owner], may_be_controlled: Iterable[Owner]) -> list[Subject]:
    """Return the objects whose transform or shape could be interfered with when they move."""
    objects: list[Object] = list(owners)  # type: ignore[arg-type]
    moving = set(objects)
    controlled = suspects.with_controlled_transform(map(object_of, may_be_controlled))
    reads_scene = suspects.SceneReaders(moving).shape_reads_scene
    shaped = suspects.sample(list(filter(reads_scene, objects)), moving)
    return subjects_of(controlled, shaped)


def subjects_of(transforms: Sequence[Owner], shapes: Sequence[Object]) -> list[Subject]:
    """Return one subject for each owner whose transform or shape is to be checked."""
    with_transform = set(transforms)
    with_shape = set(shapes)
    owners = dict.fromkeys([*transforms, *shapes])
    return [Subject(owner, owner in with_transform, owner in with_shape) for owner in owners]


def _bone_subjects(hierarchy: Hierarchy) -> list[Subject]:
    bones = hierarchy.owners[: hierarchy.given_count]
    rigs = set(map(object_of, bones))
    if hierarchy.controllers or any(drivers_of(rig) or rig.constraints for rig in rigs):
        return subjects_of(bones, [])
    return []


def _shaped(subjects: Sequence[Subject]) -> list[Object]:
    return [object_of(subject.owner) for subject in subjects if subject.check_shape]


def _self_and_holders(owner: Owner) -> list[Owner]:
    """Return the owner and all that it hangs from, by parents or Child Of, nearest first."""
    found = [owner]
    for each in found:  # The list grows as holders are found.
        if isinstance(each, Object):
            holders = [each.parent, *(constraint.target for constraint in child_ofs(each))]
            found += [holder for holder in holders if holder and holder not in found]
    return found


def _fixed_to_parents(
    subjects: Sequence[Subject], matrix_of: Mapping[Owner, Floats]
) -> list[Subject]:
    """Fix each subject's axis to the parent of the topmost object that rotates with it.

    If that parent is animated, it takes the axis along.
    """
    fixed = []
    for subject in subjects:
        own = matrix_of[subject.owner]
        holders = [each for each in _self_and_holders(subject.owner) if each in matrix_of]
        top = object_of([each for each in holders if np.array_equal(matrix_of[each], own)][-1])
        if top.parent or child_ofs(top):
            subject = replace(subject, carried_by_parent_of=top)
        fixed.append(subject)
    return fixed


def _about_carried_axis(matrix: Floats, before: Sample, after: Sample) -> Floats:
    """Return the rotation at each frame, for an axis that moves with the carrier."""
    old, new = before.carrier_matrices, after.carrier_matrices
    if old is None or new is None:
        return matrix
    # A constraint can tie an object to the world although it has a parent. That is right too.
    steady = np.broadcast_to(matrix, old.shape)
    if not transforms_differ(steady, before.matrices, after.matrices, PLAYBACK_NOISE).any():
        return matrix
    motions: Floats = new @ np.linalg.pinv(new[0]) @ matrix @ old[0] @ np.linalg.pinv(old)
    return motions


def _shift_of_origin(matrix: Floats, before: Sample, after: Sample) -> Floats:
    """Return for each frame the straight move that takes the origin where the rotation would."""
    origins = before.matrices[:, :3, 3]
    shifts = affine(np.eye(3), transform_points(matrix, origins) - origins)
    # As in `_about_carried_axis`, an axis that is fixed to the world is right too.
    if transforms_differ(shifts, before.matrices, after.matrices, PLAYBACK_NOISE).any():
        carried = _about_carried_axis(matrix, before, after)
        shifts = affine(np.eye(3), transform_points(carried, origins) - origins)
    return shifts


def _with_carrier(_owner: Owner, before: Sample, after: Sample) -> Floats:
    return not_none(after.carrier_matrices) @ np.linalg.pinv(not_none(before.carrier_matrices))


def _message(mismatch: Mismatch, causes: Causes) -> str:
    if mismatch.is_shape:
        cause = causes.of_moved_shape(object_of(mismatch.source))
        return f"its shape has changed{when(mismatch)} because of {cause.name}; {cause.remedy}"
    cause = causes.of_transform(mismatch)
    if mismatch.frame is None:
        return f"{cause.name} keeps it from following the rotation; {cause.remedy}"
    return (
        f"{cause.name} acts differently at other frames, "
        f"so it is in the wrong place{when(mismatch)}; {cause.remedy}"
    )
