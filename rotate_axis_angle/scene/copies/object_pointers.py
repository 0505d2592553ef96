"""Find and redirect an object's pointers to other data-blocks.

They are in constraints, modifiers, drivers, custom properties and the object's data. The search
reads Blender's own description of each struct, so it needs no list of the kinds of modifiers.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import bpy
from bpy.types import ID, DriverTarget, Object, bpy_struct

from ..stubs import untyped
from ..transforms.hinges import is_hinge

_MOST_ITEMS = 1000
"""Only so many items of a list are searched. Longer lists, such as particles, hold no objects."""


@dataclass(frozen=True)
class CustomProperty:
    """The step of a path that leads to a custom property."""

    key: str


PropertyPath = tuple[str | int | CustomProperty, ...]
"""The steps from an object to something in it, such as ("modifiers", 0, "object").

A string is the name of an attribute, and an integer is an index. It is valid for a copy too.
"""


class DataPointer(NamedTuple):
    """A property of an object that points at a data-block."""

    path: PropertyPath
    target: ID


def find(obj: Object, targets: Container[ID], in_data: bool) -> list[DataPointer]:
    """Return the object's pointers to any of the targets, apart from its `parent` and `data`.

    With `in_data`, the object's data and the drivers of its shape keys are searched as well.
    """
    pointers: list[DataPointer] = []
    for path, depth in _places_to_search(obj, in_data):
        pointers += _pointers_in(_resolve(obj, path), path, depth)
    pointers += _pointers_in_custom_properties(obj, ())
    return [pointer for pointer in pointers if pointer.target in targets]


def redirect(obj: Object, path: PropertyPath, target: ID) -> None:
    """Point the property at this path of the object at another target."""
    struct = untyped(_resolve(obj, path[:-1]))
    last_step = path[-1]
    if isinstance(last_step, CustomProperty):
        struct[last_step.key] = target
    elif hasattr(struct, "matrix_inverse"):
        # Setting the object of a Hook modifier also resets the matrix that it was bound with.
        matrix_inverse = struct.matrix_inverse.copy()
        setattr(struct, str(last_step), target)
        struct.matrix_inverse = matrix_inverse
    else:
        setattr(struct, str(last_step), target)


def watched(objects: Container[ID]) -> set[Object]:
    """Return those of the objects whose channels a driver or a constraint in the file reads."""
    pointers = {}
    for obj in bpy.data.objects:
        has_shape_keys = getattr(obj.data, "shape_keys", None) is not None
        if obj.constraints or obj.pose or obj.animation_data or has_shape_keys:
            pointers[obj] = find(obj, objects, in_data=True)
    return watched_by(pointers)


def watched_by(pointers: Mapping[Object, Sequence[DataPointer]]) -> set[Object]:
    """Return the objects whose channels are read through these pointers, as `find` gives them."""
    found: set[Object] = set()
    for obj, own_pointers in pointers.items():
        for path, target in own_pointers:
            if _reads_channels(obj, path):
                found.add(untyped(target))
    return found


def _places_to_search(obj: Object, in_data: bool) -> Iterator[tuple[PropertyPath, int]]:
    """Yield the path of each struct that can have pointers, and how many levels deep they are."""
    yield ("rigid_body_constraint",), 0
    yield ("field",), 0
    for index in range(len(obj.constraints)):
        yield ("constraints", index), 3
    for index in range(len(obj.modifiers)):
        yield ("modifiers", index), 3

    if obj.pose:
        for bone_index, bone in enumerate(obj.pose.bones):
            yield ("pose", "bones", bone_index), 0
            for index in range(len(bone.constraints)):
                yield ("pose", "bones", bone_index, "constraints", index), 1

    can_have_drivers: list[PropertyPath] = [()]
    if in_data and obj.data and obj.type != "EMPTY":
        yield ("data",), 1
        can_have_drivers.append(("data",))
        if hasattr(obj.data, "shape_keys"):
            can_have_drivers.append(("data", "shape_keys"))
    for path in can_have_drivers:
        animation = getattr(_resolve(obj, path), "animation_data", None)
        if animation is not None:
            for index in range(len(animation.drivers)):
                yield (*path, "animation_data", "drivers", index, "driver"), 2


def _pointers_in(
    struct: bpy_struct | None, path: PropertyPath, depth: int
) -> Iterator[DataPointer]:
    """Yield the editable pointers of the struct at `path`, and those `depth` levels inside it."""
    if struct is None:
        return
    for rna_property in untyped(struct).bl_rna.properties:
        name = rna_property.identifier
        if rna_property.type == "POINTER" and name != "rna_type":
            value = getattr(struct, name)
            if isinstance(value, ID):
                if not rna_property.is_readonly:
                    yield DataPointer((*path, name), value)
            elif depth > 0:
                yield from _pointers_in(value, (*path, name), depth - 1)
        elif rna_property.type == "COLLECTION" and depth > 0 and not isinstance(struct, ID):
            # The lists of a data-block are left out, because they are its vertices and the like.
            for index, item in enumerate(getattr(struct, name)[:_MOST_ITEMS]):
                yield from _pointers_in(item, (*path, name, index), depth - 1)
    yield from _pointers_in_custom_properties(struct, path)


def _pointers_in_custom_properties(struct: bpy_struct, path: PropertyPath) -> Iterator[DataPointer]:
    """Yield the pointers among custom properties. Older Geometry Nodes keep their inputs there."""
    try:
        items = struct.items()
    except TypeError:  # This kind of struct cannot have custom properties.
        return
    for key, value in items:
        if isinstance(value, ID):
            yield DataPointer((*path, CustomProperty(key)), value)


def _resolve(obj: Object, path: PropertyPath) -> bpy_struct | None:
    """Return the struct that a path of attributes and indices leads to."""
    current = untyped(obj)
    for step in path:
        if isinstance(step, str):
            current = getattr(current, step)
        else:
            current = current[step]
    struct: bpy_struct | None = current
    return struct


def _reads_channels(obj: Object, path: PropertyPath) -> bool:
    """Return whether this pointer is used to read an object's local location or rotation."""
    struct = _resolve(obj, path[:-1])
    if isinstance(struct, DriverTarget):
        variable = untyped(_resolve(obj, path[:-3]))  # The path ends in "targets", index, "id".
        return _driver_reads_channels(variable.type, struct)

    is_constraint_target = path[-1] == "target"
    is_in_local_space = getattr(struct, "target_space", None) == "LOCAL"
    is_bone = bool(getattr(struct, "subtarget", ""))
    return is_constraint_target and is_in_local_space and not is_bone


def _driver_reads_channels(variable_type: str, target: DriverTarget) -> bool:
    """Return whether a driver's variable reads an object's local location or rotation."""
    if not isinstance(target.id, Object) or target.bone_target:
        return False
    if variable_type == "SINGLE_PROP":
        if is_hinge(target.id) and target.data_path.startswith("rotation_euler"):
            return False  # A hinge keeps its angle when it is copied or its line is moved.
        return target.data_path.startswith(("location", "rotation_"))
    if variable_type == "TRANSFORMS":
        is_in_local_space = target.transform_space != "WORLD_SPACE"
        return is_in_local_space and not target.transform_type.startswith("SCALE")
    return False
