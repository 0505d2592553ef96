"""What Origin to Axis expects: that nothing in the scene looks different."""

from collections.abc import Mapping

from bpy.types import Object

from ..geometry.local_rotation import LocalRotation
from ..result import Result, add_message, object_of
from . import future_poses, unmeasured_modifiers, unrotated_data
from .causes import Causes, names_of, when
from .comparison import Mismatch, Watch
from .expectations import stays
from .subjects import subjects_around
from .suspects import has_generated_shape

_USE_A_HINGE = "use Add Hinge instead"


class OriginCheck:
    """Watches the objects whose origins move, and all that depends on them."""

    def __init__(self, changes: Mapping[Object, LocalRotation]) -> None:
        """`changes` has, for each object whose origin moves, the change to its points."""
        self._changes = changes
        self._watch = Watch(subjects_around(changes), over_time=True)

    def report(self, result: Result) -> None:
        """Warn of what looks different. Another object is named under the origin that it uses."""
        causes = Causes(self._changes)
        others: dict[Object, list[Mismatch]] = {}
        for mismatch in self._watch.mismatches(stays):
            obj = object_of(mismatch.owner)
            if obj in self._changes:
                add_message(result.warnings, obj, _describe_own_change(mismatch, causes))
                continue
            for changed in causes.changed_objects_used_by(obj):
                others.setdefault(changed, []).append(mismatch)

        for obj, mismatches in others.items():
            names = names_of(mismatches)
            message = f"{names} depends on its origin, and has moved or changed shape"
            remedy = f"undo, and {_USE_A_HINGE}"
            add_message(result.warnings, obj, f"{message}{when(mismatches[0])}; {remedy}")
        self._watch.note_what_was_not_played(result)

        for obj, change in self._changes.items():
            unmeasured_modifiers.warn_of_hidden_modifiers(obj, change, result)
            future_poses.warn_of_what_goes_by_the_origin(obj, result)
        unrotated_data.report_keys_and_attributes(
            [obj for obj in self._changes if obj.data], result
        )


def _describe_own_change(mismatch: Mismatch, causes: Causes) -> str:
    """Return the warning for an object that looks different now that its own origin has moved."""
    obj = object_of(mismatch.owner)
    if has_generated_shape(obj):
        cause = causes.of_edited_shape(obj, _USE_A_HINGE)
        message = f"its shape has changed{when(mismatch)} because of {cause.name}"
        return f"{message}; undo, and {cause.remedy}"
    cause = causes.of_transform(mismatch)
    message = f"{cause.name} depends on its origin, so it has moved{when(mismatch)}"
    return f"{message}; undo, and {_USE_A_HINGE}"
