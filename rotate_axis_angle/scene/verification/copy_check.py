"""What Copies expects: that each copy shows what its source shows, at every frame."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats, Ints, affine, transform_points
from ..copies.kept_orientation import has_path, mount_or_self
from ..result import Owner, Result, add_message, object_of, quoted_names
from ..stubs import not_none
from ..transforms.constraints import child_ofs
from ..transforms.hinges import is_hinge
from . import unmeasured_modifiers
from .causes import Causes, describe_mismatch, when
from .comparison import PLAYBACK_NOISE, Copies, Mismatch, Watch, transforms_differ
from .expectations import about_carried_axis
from .measurement import Measurement, Subject
from .subjects import fixed_to_parents, moving_subjects, with_shapes


class CopyCheck:
    """Copies expects each copy to show what its source shows, rotated, at every frame."""

    def __init__(self, sources: Sequence[Object], matrices: Floats) -> None:
        """`matrices` has any one step's 4x4 rotation of each source."""
        self._sources = set(sources)
        self._subjects = moving_subjects(sources, sources, children_follow=False)
        if self._subjects:
            matrix_of: dict[Owner, Floats] = dict(zip(sources, matrices, strict=True))
            self._subjects = fixed_to_parents(self._subjects, matrix_of)
        self._watch = Watch(self._subjects, over_time=True)

    def report(self, copies: Copies, matrix_of: Mapping[Owner, Floats], result: Result) -> None:
        """Warn of the copies that differ from their sources times their own 4x4 matrices."""
        found = self._watch.mismatches(
            lambda copy, before, after: about_carried_axis(matrix_of[copy], before, after), copies
        )
        causes = Causes({*self._sources, *matrix_of}, children_follow=False)
        for mismatch in found:
            add_message(result.warnings, mismatch.owner, describe_mismatch(mismatch, causes))
        self._watch.note_what_was_not_played(result)
        unmeasured_modifiers.warn_of_hidden_readers(
            with_shapes(self._subjects), self._sources, result
        )


class KeptOrientationCheck:
    """With Keep Orientation, Copies expects that only the origin of each top is rotated.

    All that is below a top moves as it does. The module `kept_orientation` explains tops.
    """

    def __init__(self, sources: Sequence[Object], tops: Ints) -> None:
        self._top_of = {obj: sources[top] for obj, top in zip(sources, tops, strict=True)}
        self._with_path = set(filter(has_path, self._top_of.values()))
        subjects = {
            subject.owner: subject
            for subject in moving_subjects(sources, sources, children_follow=False)
        }
        for top in filter(self._with_path.__contains__, sources):
            subjects[top] = replace(subjects.get(top, Subject(top)), check_transform=True)

        self._subjects = []
        for subject in subjects.values():
            top = self._top_of[object_of(subject.owner)]
            holder = mount_or_self(top)
            if top != subject.owner:
                subject = replace(subject, carrier=top)
            elif holder.parent or child_ofs(holder):
                subject = replace(subject, carried_by_parent_of=holder)
            self._subjects.append(subject)
        self._watch = Watch(self._subjects, over_time=True)

    def report(self, copies: Copies, matrix_of: Mapping[Owner, Floats], result: Result) -> None:
        """Warn of the copies that are not where their own 4x4 rotations should have taken them."""
        tops = set(self._top_of.values())
        copies_of_tops = {copy_of[top] for copy_of in copies for top in tops}

        def expected_motion(copy: Owner, before: Measurement, after: Measurement) -> Floats:
            if copy in copies_of_tops:
                return _shift_of_origin(matrix_of[copy], before, after)
            shifts = not_none(after.carrier_matrices) - not_none(before.carrier_matrices)
            return affine(np.eye(3), shifts[:, :3, 3])

        causes = Causes(self._top_of, children_follow=False)
        for mismatch in self._watch.mismatches(expected_motion, copies):
            add_message(result.warnings, mismatch.owner, self._message(mismatch, causes))
        self._watch.note_what_was_not_played(result)
        unmeasured_modifiers.warn_of_hidden_readers(
            with_shapes(self._subjects), set(self._top_of), result
        )

    def _message(self, mismatch: Mismatch, causes: Causes) -> str:
        """Return the warning for a copy that Keep Orientation has not left as expected."""
        source = object_of(mismatch.source)
        top = self._top_of[source]
        used = causes.changed_objects_used_by(source)
        separate = sorted(obj.name for obj in used if self._top_of[obj] != top)
        if separate:
            return (
                f"it uses {quoted_names(separate)}, which Keep Orientation moves separately; "
                "give them one parent, and copy that too"
            )
        is_constrained = bool(source.constraints) and not is_hinge(source)
        if source in self._with_path and not mismatch.is_shape and not is_constrained:
            return (
                f"its animated location cannot be rotated, so it is off its path{when(mismatch)}; "
                "bake it into keyframes first, with Bake Action"
            )
        return describe_mismatch(mismatch, causes)


def _shift_of_origin(matrix: Floats, before: Measurement, after: Measurement) -> Floats:
    """Return for each frame the straight move that takes the origin where the rotation would."""
    origins = before.matrices[:, :3, 3]
    shifts = affine(np.eye(3), transform_points(matrix, origins) - origins)
    # As in `about_carried_axis`, an axis that is fixed to the world is right too.
    if transforms_differ(shifts, before.matrices, after.matrices, PLAYBACK_NOISE).any():
        carried = about_carried_axis(matrix, before, after)
        shifts = affine(np.eye(3), transform_points(carried, origins) - origins)
    return shifts
