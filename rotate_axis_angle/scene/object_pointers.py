"""Where one object points at others: in constraints, modifiers, drivers and its data."""

from collections.abc import Container, Iterator
from functools import reduce
from typing import Any

from bpy.types import ID, Object

Route = tuple[str | int | tuple[str], ...]
"""Steps from an object to a pointer: an attribute's name, an index, or a custom property's key."""


_MOST_ITEMS = 1000
"""Longer lists, such as particles, hold no objects."""


def find(obj: Object, targets: Container[Object], in_data: bool) -> list[tuple[Route, Object]]:
    """Each place that points at one of the targets. The parent is not among them."""
    starts: list[tuple[Route, int]] = [(("rigid_body_constraint",), 0)]
    if in_data:
        starts.append((("data",), 1))
    starts += [
        ((name, i), 3)
        for name in ("constraints", "modifiers")
        for i in range(len(getattr(obj, name)))
    ]
    for b, bone in enumerate(obj.pose.bones if obj.pose else ()):
        starts += [
            (("pose", "bones", b, "constraints", i), 1) for i in range(len(bone.constraints))
        ]
    for i in range(len(obj.animation_data.drivers) if obj.animation_data else 0):
        starts.append((("animation_data", "drivers", i, "driver"), 2))
    found = [each for route, depth in starts for each in _search(_follow(obj, route), route, depth)]
    return [(route, target) for route, target in found if target in targets]


def _search(owner: Any, route: Route, depth: int) -> Iterator[tuple[Route, Object]]:
    if owner is None:
        return
    for prop in owner.bl_rna.properties:
        name = prop.identifier
        if prop.type == "POINTER" and name != "rna_type":
            value = getattr(owner, name)
            if isinstance(value, Object) and not prop.is_readonly:
                yield (*route, name), value
            elif depth and not isinstance(value, ID):
                yield from _search(value, (*route, name), depth - 1)
        elif prop.type == "COLLECTION" and depth and not isinstance(owner, ID):
            for i, item in enumerate(getattr(owner, name)[:_MOST_ITEMS]):
                yield from _search(item, (*route, name, i), depth - 1)
    try:
        custom = owner.items()  # Where Geometry Nodes long kept their inputs.
    except TypeError:
        return
    yield from (((*route, (key,)), value) for key, value in custom if isinstance(value, Object))


def _follow(owner: Any, route: Route) -> Any:
    return reduce(
        lambda at, step: getattr(at, step) if isinstance(step, str) else at[step], route, owner
    )


def redirect(obj: Object, route: Route, target: Object) -> None:
    owner, last = _follow(obj, route[:-1]), route[-1]
    if isinstance(last, tuple):
        owner[last[0]] = target
        return
    # Setting a hook's object also resets the matrix that it was bound with.
    bound = owner.matrix_inverse.copy() if hasattr(owner, "matrix_inverse") else None
    setattr(owner, str(last), target)
    if bound:
        owner.matrix_inverse = bound
