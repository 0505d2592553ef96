"""A script's arguments, checked."""

import reprlib
from collections.abc import Iterable
from numbers import Real

from bpy.types import Object, Scene

from ..core import checks
from ..core.axis import Axis
from ..core.checks import RotationError
from ..core.rotation_batch import Rotations
from .stubs import untyped


def whole(number: float, name: str) -> int:
    if not isinstance(number, Real) or not abs(number) < 2**63 or number % 1:
        raise RotationError(f"The {name} is {reprlib.repr(number)}; pass a whole number")
    return int(number)


def scene_of(scene: object) -> Scene:
    if not isinstance(scene, Scene):
        raise RotationError(f"Expected a scene, not {type(scene).__name__}; see bpy.context.scene")
    try:
        return scene.original or scene
    except ReferenceError:
        raise RotationError("The scene has been deleted; pass one that exists") from None


def axis_of(axis: object) -> Axis:
    if not isinstance(axis, Axis):
        raise RotationError(
            f"Expected an axis, not {type(axis).__name__}; pass core.Axis(direction, pivot)"
        )
    return axis


def turns(count: int, axis: Axis, angle: float, slide: float = 0.0) -> Rotations:
    line = axis_of(axis)
    return Rotations.of(
        count, line.direction, line.pivot, checks.single(angle, "angle")
    ).with_slide(slide)


def number(value: float, name: str) -> float:
    return float(checks.single(value, name))


def armature(obj: object) -> Object:
    rig = original(obj)
    if rig.type != "ARMATURE":
        raise RotationError(f'"{rig.name}" is not an armature; pass an armature object')
    return rig


def bone_names(rig: Object, names: Iterable[str]) -> list[str]:
    """Each once, and each that of a bone."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise RotationError(f"Got one {type(names).__name__}; pass a list of bones' names")
    data, listed = untyped(rig.data), list(names)
    known = set((data.edit_bones if data.is_editmode else data.bones).keys())
    for name in listed:
        if not isinstance(name, str) or name not in known:
            raise RotationError(f'"{rig.name}" has no bone {name!r}; pass the name of one')
    if not listed:
        raise RotationError("There are no bones; pass at least one name")
    return list(dict.fromkeys(listed))


def distinct(objects: Iterable[Object]) -> list[Object]:
    if not isinstance(objects, Iterable):
        raise RotationError(f"Got one {type(objects).__name__}; pass a list of objects")
    distinct = list(dict.fromkeys(map(original, objects)))
    if not distinct:
        raise RotationError("There are no objects; pass at least one")
    return distinct


def original(obj: object) -> Object:
    if not isinstance(obj, Object):
        raise RotationError(f"Expected an object, not {type(obj).__name__}; see bpy.data.objects")
    try:
        return obj.original or obj
    except ReferenceError:
        raise RotationError("An object has been deleted; pass only those that exist") from None
