"""Which objects and bones go along when some of them turn."""

from collections.abc import Sequence
from typing import TypeVar

from bpy.types import PoseBone

from ..result import Owner, object_of
from ..stubs import untyped
from . import parents

_Owner = TypeVar("_Owner", bound=Owner)


def with_descendants(chosen: Sequence[_Owner], others: Sequence[_Owner]) -> dict[_Owner, int]:
    """The chosen, and those others that they carry, each with the position of its leader."""
    leaders = {owner: i for i, owner in enumerate(chosen)}
    seen = set(leaders)
    for owner in others:
        chain = []
        above: _Owner | None = owner
        while above is not None and above not in seen:
            chain.append(above)
            seen.add(above)
            above = untyped(_carrier(above))
        if above is not None and above in leaders:
            leaders.update(dict.fromkeys(chain, leaders[above]))
    return leaders


def _carrier(owner: Owner) -> Owner | None:
    if isinstance(owner, PoseBone):
        return owner.parent or object_of(owner)
    if owner.parent and owner.parent.pose and owner.parent_type == "BONE":
        return owner.parent.pose.bones.get(owner.parent_bone)
    return parents.rigid_parent(owner) if owner.parent or owner.constraints else None
