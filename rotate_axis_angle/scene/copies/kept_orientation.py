"""Keep Orientation: copies go around the axis without rotating, like the cabins of a Ferris wheel.

A copied object is a *top* if none of its ancestors is copied. The origin of a top goes where the
rotation takes it. The objects below a top move just as it does, so that an assembly stays together.
A hinge is a top in place of its mount, whose origin may be somewhere else.
"""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, Ints, affine, inverse, length, perpendicular_part
from ..animation import fcurves, rotate_fcurves
from ..journal import Journal
from ..stubs import not_none
from ..transforms import hinges, parents
from ..transforms.object_hierarchy import ObjectHierarchy

_ON_AXIS_SIZE_FRACTION = 1e-4
"""An origin is on the axis if it misses by less than this fraction of the object's size."""

_LOCATION_ROUNDING = 1e-6
"""It may also miss by this fraction of its distance from the world's origin, which has 32 bits."""


def top_indices(objects: Sequence[Object]) -> Ints:
    """Return for each object the index of its top, which may be itself."""
    index_of = {obj: index for index, obj in enumerate(objects)}
    tops: dict[Object, int | None] = {}
    for obj in objects:
        # Walk up to the first ancestor whose top is known, and hand that top down again.
        way_up = []
        ancestor: Object | None = obj
        while ancestor is not None and ancestor not in tops:
            way_up.append(ancestor)
            tops[ancestor] = None  # This ends the walk if Child Of constraints form a loop.
            ancestor = parents.rigid_parent(ancestor) or ancestor.parent
        top = None
        if ancestor is not None:
            top = tops[ancestor]
        for each in reversed(way_up):
            if top is None:
                top = index_of.get(each)
            tops[each] = top
    indices = np.array([tops[obj] for obj in objects], np.intp)

    for index, obj in enumerate(objects):
        if hinges.is_hinge(obj) and hinges.is_mount(obj.parent):
            indices[indices == index_of.get(not_none(obj.parent))] = index
    return indices


def shifts_of_copies(rotations: Rotations, tops: Ints, origins: Floats) -> Rotations:
    """Return the straight moves that replace the result of `rotations_of_copies`.

    `tops` comes from `top_indices`, and `origins` has the n objects' origins (n, 3) in world space.
    """
    rows = np.arange(len(rotations.angle), dtype=np.intp).reshape(-1, len(tops))
    rotations_of_tops = rotations[rows[:, tops].ravel()]
    start = np.tile(origins[tops], (len(rows), 1))
    return replace(rotations_of_tops.with_angle(0), shift=rotations_of_tops.apply(start) - start)


def mount_or_self(top: Object) -> Object:
    """Return the object whose channels move a top: its mount if it has one, or else itself."""
    if top.parent and hinges.is_mount(top.parent):
        return top.parent
    return top


def has_path(top: Object) -> bool:
    """Return whether keyframes or drivers on the top or on its mount can move its origin."""
    holder = mount_or_self(top)
    if holder != top and rotate_fcurves.is_animated(holder):
        return True
    return bool(fcurves.keyed_or_driven_paths(top) & {"location", "delta_location"})


def stays_in_place(top: Object, origin: Floats, rotation: Rotations) -> bool:
    """Return whether all copies of a top would coincide, because its origin is on the axis."""
    if rotation.shift.any() or has_path(top):
        return False
    distance = length(perpendicular_part(origin - rotation.pivot[0], rotation.direction[0]))
    tolerance = _ON_AXIS_SIZE_FRACTION * max(top.dimensions[:])
    return bool(distance <= tolerance + _LOCATION_ROUNDING * length(origin))


def rotate_paths(
    copies: Sequence[Object], rotations: Rotations, watched: Container[Object], journal: Journal
) -> None:
    """Rotate the keyed path of each of these copies of tops, about its present location.

    The straight move then takes the whole path to where the rotation would. A path stays as it is
    if its F-Curves cannot be rotated exactly, or if something reads the channels (`watched`). The
    check of the result warns of those.
    """
    rows = []
    holders = []
    for row, holder in enumerate(map(mount_or_self, copies)):
        if "location" in fcurves.animated_paths(holder) and holder not in watched:
            rows.append(row)
            holders.append(holder)
    if not rows:
        return
    hierarchy = ObjectHierarchy(holders)
    spaces = hierarchy.location_spaces[: len(rows), :3, :3]
    space_inverses, _ = inverse(spaces)
    local_rotations = space_inverses @ rotations.linear[rows] @ spaces
    for holder, linear in zip(holders, local_rotations, strict=True):
        location = np.array(holder.location, np.float64)
        change = affine(linear, location - linear @ location)
        rotate_fcurves.transform_location_curves(holder, change, journal, is_copy=True)
