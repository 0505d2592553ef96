"""Find the objects and bones that move along when others rotate."""

from collections.abc import Sequence
from typing import TypeVar

from bpy.types import PoseBone

from ..result import Owner, object_of
from ..stubs import untyped
from . import parents

_Owner = TypeVar("_Owner", bound=Owner)


def with_descendants(chosen: Sequence[_Owner], candidates: Sequence[_Owner]) -> dict[_Owner, int]:
    """Return the chosen owners, and those candidates that move along with one of them.

    Each comes with the index, in `chosen`, of itself or of its nearest chosen ancestor.
    """
    indices = {owner: i for i, owner in enumerate(chosen)}
    visited = set(indices)
    for candidate in candidates:
        # Walk up to the first owner that has been visited, whose answer holds for the whole way.
        way_up = []
        ancestor: _Owner | None = candidate
        while ancestor is not None and ancestor not in visited:
            way_up.append(ancestor)
            visited.add(ancestor)
            ancestor = untyped(_moves_with(ancestor))
        if ancestor is not None and ancestor in indices:
            indices.update(dict.fromkeys(way_up, indices[ancestor]))
    return indices


def _moves_with(owner: Owner) -> Owner | None:
    """Return the object or the bone whose rotation this one shares."""
    if isinstance(owner, PoseBone):
        return owner.parent or object_of(owner)
    if owner.parent and owner.parent.pose and owner.parent_type == "BONE":
        return owner.parent.pose.bones.get(owner.parent_bone)
    if owner.parent is None and not owner.constraints:
        return None  # This is the common case, and is worth answering quickly.
    return parents.rigid_parent(owner)
