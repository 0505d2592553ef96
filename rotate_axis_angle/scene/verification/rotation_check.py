"""What Rotate and Align expect: that objects and bones move rigidly.

Other objects that react to the rotation, such as a camera that tracks the part, work as the user
set them up, and are not checked.
"""

from collections.abc import Collection

from bpy.types import Object, PoseBone

from ...core.vectors import Floats
from ..result import Owner, Result, add_message, object_of
from ..stubs import untyped
from ..transforms.controllers import drivers_of
from ..transforms.hierarchy import Hierarchy
from . import unmeasured_modifiers
from .causes import Causes, describe_mismatch
from .comparison import Watch
from .expectations import about_carried_axis
from .measurement import Subject
from .subjects import fixed_to_parents, moving_subjects, self_and_holders, subjects_of, with_shapes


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
            self._subjects = _object_subjects(hierarchy)
        if whole_animation and self._subjects:
            self._subjects = fixed_to_parents(self._subjects, self._matrix_by_owner())
        self._watch = Watch(self._subjects, over_time=whole_animation, noise=hierarchy.noise)

    def report(self, result: Result, stopped: Collection[Owner] = ()) -> None:
        """Warn of what did not move so. The `stopped` hinges have reached a limit, and said so."""
        if not self._subjects:
            return
        matrix_of = self._matrix_by_owner()
        found = self._watch.mismatches(
            lambda owner, before, after: about_carried_axis(matrix_of[owner], before, after)
        )
        causes = Causes(self._moving)
        for mismatch in found:
            is_stopped = any(each in stopped for each in self_and_holders(mismatch.owner))
            if not is_stopped and mismatch.owner not in result.skipped:
                add_message(result.warnings, mismatch.owner, describe_mismatch(mismatch, causes))
        self._watch.note_what_was_not_played(result)
        unmeasured_modifiers.warn_of_hidden_readers(
            with_shapes(self._subjects), self._moving, result
        )

    def _matrix_by_owner(self) -> dict[Owner, Floats]:
        return dict(zip(self._owners, self._matrices, strict=True))


def _object_subjects(hierarchy: Hierarchy) -> list[Subject]:
    """Return the given objects that something could interfere with."""
    objects: list[Object] = untyped(hierarchy.owners[: hierarchy.given_count])
    # The hierarchy has already visited each object, so only these can have a controller.
    rows = sorted({*hierarchy.dependencies, *hierarchy.controllers, *hierarchy.hinges})
    return moving_subjects(objects, [objects[row] for row in rows if row < len(objects)])


def _bone_subjects(hierarchy: Hierarchy) -> list[Subject]:
    """Return all the given bones if a constraint or a driver could move any of them."""
    bones = hierarchy.owners[: hierarchy.given_count]
    rigs = set(map(object_of, bones))
    if hierarchy.controllers or any(drivers_of(rig) or rig.constraints for rig in rigs):
        return subjects_of(bones, [])
    return []
