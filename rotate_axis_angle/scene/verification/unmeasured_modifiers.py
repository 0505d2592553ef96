"""Rules for the modifiers whose effect cannot be measured.

Such a modifier is missing from the shape that Blender shows, or it mirrors a shape of which only
some points rotate.
"""

from collections.abc import Container, Iterator, Sequence

import numpy as np
from bpy.types import (
    MirrorModifier,
    Modifier,
    Object,
)

from ..geometry.local_rotation import LocalRotation
from ..geometry.modes import is_in_edit_mode
from ..result import Owner, Result, add_message, quoted_names
from ..transforms import parents
from .causes import ignores_origin
from .references import pointers_of
from .shapes import MEASURABLE
from .suspects import modifiers_of

_ZERO = 1e-6
"""A smaller change to a matrix entry is the rounding of 32-bit floats."""


def warn_of_hidden_readers(
    objects: Sequence[Object], moving: Container[Owner], result: Result
) -> None:
    """Warn of a modifier that cannot be measured, and uses an object that did not move along."""
    for obj in objects:
        for modifier in _unmeasured_modifiers(obj):
            targets = [each for each in pointers_of(modifier) if isinstance(each, Object)]
            names = [each.name for each in targets if not parents.moves_with_any(each, moving)]
            if names and obj not in result.skipped:
                message = f'the modifier "{modifier.name}" could not be checked, and uses an object'
                remedy = f"select {quoted_names(names)} too"
                add_message(result.warnings, obj, f"{message} that stays behind; {remedy}")


def warn_of_hidden_modifiers(obj: Object, change: LocalRotation, result: Result) -> None:
    """Warn of a modifier that cannot be measured, and may not follow a change to the points."""
    names = []
    for modifier in _unmeasured_modifiers(obj):
        if not ignores_origin(modifier) and not _keeps_mirror_planes(modifier, change):
            names.append(modifier.name)
    if names:
        message = (
            f"the modifier {quoted_names(names)} could not be checked, and may change the shape"
        )
        add_message(result.warnings, obj, f"{message}; look at it in Object Mode or in a render")


def _unmeasured_modifiers(obj: Object) -> Iterator[Modifier]:
    """Yield the enabled modifiers whose effect is missing from the shape that is measured.

    Such a modifier only renders, is off in Edit Mode, or is on an object whose evaluated points
    Python cannot read.
    """
    for modifier in modifiers_of(obj):
        is_shown = modifier.show_viewport and obj.type in MEASURABLE
        if is_shown and is_in_edit_mode(obj):
            is_shown = modifier.show_in_editmode
        if not is_shown and (modifier.show_viewport or modifier.show_render):
            yield modifier


def warn_of_mirrors(obj: Object, change: LocalRotation, result: Result) -> None:
    """Warn that the mirror image of a partial selection has made another rotation."""
    mirrors = [each for each in obj.modifiers if each.type == "MIRROR" and each.show_viewport]
    names = [each.name for each in mirrors if not _keeps_mirror_planes(each, change)]
    if names:
        message = (
            f"the modifier {quoted_names(names)} rotates the other half about the mirrored axis"
        )
        add_message(
            result.warnings, obj, f"{message}; apply it first if both should share the axis"
        )


def _keeps_mirror_planes(modifier: Modifier, change: LocalRotation) -> bool:
    """Return whether it is a Mirror whose image of the changed points makes the same change.

    That holds if the change neither tilts nor shifts any of its mirror planes.
    """
    if not isinstance(modifier, MirrorModifier) or modifier.mirror_object:
        return False
    planes = np.array(modifier.use_axis)
    tilt = change.linear - np.eye(3)
    errors = np.concatenate([tilt[planes].ravel(), tilt.T[planes].ravel(), change.offset[planes]])
    return bool(np.abs(errors).max(initial=0) < _ZERO)
