"""Check the arguments of a script's call. Every public function passes all of its own through here.

Each `require_...` function returns the value in the form that `scene` expects, or raises
`RotationError`. Its `name` is what the message calls the argument.
"""

from collections.abc import Iterable
from numbers import Real
from typing import Any, TypeGuard, TypeVar

import numpy as np
from bpy.types import Object, Scene

from ..core import checks
from ..core.axis import Axis
from ..core.checks import RotationError, short_repr
from ..core.rotation_batch import Rotations
from ..scene.stubs import untyped

_Type = TypeVar("_Type")

_INTEGER_LIMIT = 2**63
"""Integers must stay below this, to fit into numpy's 64 bits."""


def require_number(value: float, name: str) -> float:
    """Return one finite number."""
    return float(checks.single(value, name))


def require_integer(value: Any, name: str) -> int:
    """Return an integer. A float with no fractional part, such as 3.0, is accepted."""
    is_in_range = _is_number(value) and abs(value) < _INTEGER_LIMIT
    if not is_in_range or value % 1 != 0:
        raise RotationError(f"The {name} is {short_repr(value)}; pass a whole number")
    return int(value)


def require_flag(value: object, name: str) -> bool:
    """Return True or False. Numbers and None count as they do in an `if` statement."""
    if not (value is None or _is_number(value) or _is_a(value, np.bool_)):
        raise RotationError(f"The option {name} is {short_repr(value)}; pass True or False")
    return bool(value)


def require_text(value: object, name: str) -> str:
    """Return a string that Blender can store, which is one in valid UTF-8 with no NUL in it."""
    if not _is_a(value, str):
        raise RotationError(f"The {name} is {short_repr(value)}; pass a string")
    if "\0" in value or not _is_valid_unicode(value):
        raise RotationError(
            f"The {name} {short_repr(value)} has a character that Blender cannot store; "
            "remove that character"
        )
    return value


def require_axis(value: object) -> Axis:
    """Return an axis."""
    if not _is_a(value, Axis):
        raise RotationError(
            f"Expected an axis, not {type(value).__name__}; pass core.Axis(direction, pivot)"
        )
    return value


def require_rotations(count: int, axis: Axis, angle: float, slide: float = 0.0) -> Rotations:
    """Return the same rotation `count` times, once for each object or bone."""
    axis = require_axis(axis)
    rotations = Rotations.of(count, axis.direction, axis.pivot, require_number(angle, "angle"))
    return rotations.with_slide(require_number(slide, "slide"))


def require_scene(value: object) -> Scene:
    """Return a scene that still exists. An evaluated scene stands for its original."""
    if not _is_a(value, Scene):
        raise RotationError(f"Expected a scene, not {type(value).__name__}; pass bpy.context.scene")
    try:
        return value.original or value
    except ReferenceError:
        raise RotationError("The scene has been deleted; pass one that exists") from None


def require_object(value: object) -> Object:
    """Return an object that still exists. An evaluated object stands for its original."""
    if not _is_a(value, Object):
        raise RotationError(
            f"Expected an object, not {type(value).__name__}; pass one from bpy.data.objects"
        )
    try:
        return value.original or value
    except ReferenceError:
        raise RotationError("An object has been deleted; pass only those that exist") from None


def require_objects(values: Iterable[Object]) -> list[Object]:
    """Return a list of one or more objects, in their order and without repeats."""
    objects = [require_object(value) for value in _require_list(values, "objects")]
    if not objects:
        raise RotationError("There are no objects; pass at least one")
    return list(dict.fromkeys(objects))


def require_armature(value: object) -> Object:
    """Return an armature object."""
    obj = require_object(value)
    if obj.type != "ARMATURE":
        raise RotationError(f'"{obj.name}" is not an armature; pass an armature object')
    return obj


def require_bone_names(armature: Object, values: Iterable[str]) -> list[str]:
    """Return the names of one or more of the armature's bones, in their order, without repeats."""
    names = [require_text(value, "bone name") for value in _require_list(values, "bone names")]
    if not names:
        raise RotationError("There are no bones; pass at least one name")

    data = untyped(armature.data)
    if data.is_editmode:
        known_names = set(data.edit_bones.keys())
    else:
        known_names = set(data.bones.keys())
    for name in names:
        if name not in known_names:
            raise RotationError(f'"{armature.name}" has no bone {name!r}; pass the name of one')
    return list(dict.fromkeys(names))


def _require_list(values: Any, name: str) -> list[object]:
    """Return the items of any iterable but a string."""
    message = f"Got one {type(values).__name__}; pass a list of {name}"
    if _is_a(values, str):
        raise RotationError(message)
    try:
        items = iter(values)
    except (TypeError, ReferenceError):
        raise RotationError(message) from None
    return list(items)


def _is_a(value: object, kind: type[_Type]) -> TypeGuard[_Type]:
    """Do what `isinstance` does, without raising `ReferenceError` for deleted Blender data."""
    return issubclass(type(value), kind)


def _is_number(value: object) -> bool:
    return issubclass(type(value), Real)


def _is_valid_unicode(text: str) -> bool:
    """Return False if the text has half of a surrogate pair, as a badly decoded file name can."""
    try:
        text.encode("utf-8")
    except UnicodeEncodeError:
        return False
    return True
