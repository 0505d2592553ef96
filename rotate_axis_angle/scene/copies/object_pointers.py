"""Where an object points at other data: in constraints, modifiers, drivers and its own data."""

from collections.abc import Container, Iterator, Mapping, Sequence
from functools import reduce

import bpy
from bpy.types import ID, DriverTarget, Object, bpy_struct

from ..stubs import untyped
from ..transforms.hinges import is_hinge

Route = tuple[str | int | tuple[str], ...]
"""Steps from an object to a pointer: an attribute's name, an index, or a custom property's key."""


_MOST_ITEMS = 1000
"""Longer lists, such as particles, hold no objects."""


def find(obj: Object, targets: Container[ID], in_data: bool) -> list[tuple[Route, ID]]:
    """Each place that points at one of the targets, apart from the parent and the data."""
    starts: list[tuple[Route, int]] = [(("rigid_body_constraint",), 0), (("field",), 0)]
    starts += [
        ((name, i), 3)
        for name in ("constraints", "modifiers")
        for i in range(len(getattr(obj, name)))
    ]
    for b, bone in enumerate(obj.pose.bones if obj.pose else ()):
        starts.append((("pose", "bones", b), 0))
        starts += [
            (("pose", "bones", b, "constraints", i), 1) for i in range(len(bone.constraints))
        ]
    driven: list[Route] = [()]
    if in_data and obj.data and obj.type != "EMPTY":
        starts.append((("data",), 1))
        driven += [("data",), ("data", "shape_keys")][: 1 + hasattr(obj.data, "shape_keys")]
    for route in driven:
        animation = getattr(_follow(obj, route), "animation_data", None)
        for i in range(len(animation.drivers) if animation else 0):
            starts.append(((*route, "animation_data", "drivers", i, "driver"), 2))

    found = [each for route, depth in starts for each in _search(_follow(obj, route), route, depth)]
    return [(route, target) for route, target in (*found, *_custom(obj, ())) if target in targets]


def _search(owner: bpy_struct | None, route: Route, depth: int) -> Iterator[tuple[Route, ID]]:
    if owner is None:
        return
    for prop in untyped(owner).bl_rna.properties:
        name = prop.identifier
        if prop.type == "POINTER" and name != "rna_type":
            value = getattr(owner, name)
            if isinstance(value, ID) and not prop.is_readonly:
                yield (*route, name), value
            elif depth and not isinstance(value, ID):
                yield from _search(value, (*route, name), depth - 1)
        elif prop.type == "COLLECTION" and depth and not isinstance(owner, ID):
            for i, item in enumerate(getattr(owner, name)[:_MOST_ITEMS]):
                yield from _search(item, (*route, name, i), depth - 1)
    yield from _custom(owner, route)


def _custom(owner: bpy_struct, route: Route) -> list[tuple[Route, ID]]:
    """Custom properties, where Geometry Nodes long kept their inputs too."""
    try:
        items = owner.items()
    except TypeError:
        return []
    return [((*route, (key,)), value) for key, value in items if isinstance(value, ID)]


def _follow(obj: Object, route: Route) -> bpy_struct | None:
    found: bpy_struct | None = reduce(
        lambda at, step: getattr(at, step) if isinstance(step, str) else at[step],
        route,
        untyped(obj),
    )
    return found


def _reads_channels(obj: Object, route: Route) -> bool:
    """Whether this pointer serves to read an object's location or rotation within its parent."""
    owner = _follow(obj, route[:-1])
    if not isinstance(owner, DriverTarget):
        is_local = getattr(owner, "target_space", None) == "LOCAL"
        return is_local and route[-1] == "target" and not getattr(owner, "subtarget", "")
    kind = untyped(_follow(obj, route[:-3])).type
    if not isinstance(owner.id, Object) or owner.bone_target:
        return False
    if kind == "SINGLE_PROP":
        kept = is_hinge(owner.id) and owner.data_path.startswith("rotation_euler")
        return owner.data_path.startswith(("location", "rotation_")) and not kept
    is_local = kind == "TRANSFORMS" and owner.transform_space != "WORLD_SPACE"
    return is_local and not owner.transform_type.startswith("SCALE")


def watched(objects: Container[ID]) -> set[Object]:
    """Those whose channels some object in the file reads."""
    readers = (
        obj
        for obj in bpy.data.objects
        if obj.constraints or obj.pose or obj.animation_data or _has_shape_keys(obj)
    )
    return watched_by({obj: find(obj, objects, in_data=True) for obj in readers})


def watched_by(pointers: Mapping[Object, Sequence[tuple[Route, ID]]]) -> set[Object]:
    """The targets whose channels these pointers, as from `find`, serve to read."""
    return {
        untyped(target)
        for obj, routes in pointers.items()
        for route, target in routes
        if _reads_channels(obj, route)
    }


def _has_shape_keys(obj: Object) -> bool:
    return getattr(obj.data, "shape_keys", None) is not None


def redirect(obj: Object, route: Route, target: ID) -> None:
    owner, last = untyped(_follow(obj, route[:-1])), route[-1]
    if isinstance(last, tuple):
        owner[last[0]] = target
        return
    # Setting a hook's object also resets the matrix that it was bound with.
    bound = owner.matrix_inverse.copy() if hasattr(owner, "matrix_inverse") else None
    setattr(owner, str(last), target)
    if bound:
        owner.matrix_inverse = bound
