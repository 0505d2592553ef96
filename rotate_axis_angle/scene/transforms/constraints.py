"""The constraints that are in force, and what they point at."""

from collections.abc import Iterator
from typing import cast

from bpy.types import ChildOfConstraint, Constraint, Object, PoseBone

from ..stubs import untyped

_CHILD_OF_CHANNELS = [
    f"use_{kind}_{c}" for kind in ("location", "rotation", "scale") for c in "xyz"
]


def active_constraints(owner: Object | PoseBone) -> list[Constraint]:
    return [c for c in owner.constraints if c.enabled and c.influence > 0 and _has_effect(c)]


def _has_effect(constraint: Constraint) -> bool:
    return constraint.type != "CHILD_OF" or untyped(constraint).target is not None


def is_parenting(constraint: Constraint) -> bool:
    """A Child Of at full influence is a parent. A weaker one blends, like any other constraint."""
    return constraint.type == "CHILD_OF" and constraint.influence == 1


def child_ofs(obj: Object) -> list[ChildOfConstraint]:
    return [cast(ChildOfConstraint, c) for c in active_constraints(obj) if is_parenting(c)]


def inherits_everything(child_of: Constraint) -> bool:
    return all(getattr(child_of, name) for name in _CHILD_OF_CHANNELS)


def constraint_targets(owner: Object | PoseBone) -> Iterator[Object]:
    for constraint in active_constraints(owner):
        for holder in (constraint, *getattr(constraint, "targets", ())):
            for name in ("target", "pole_target", "space_object"):
                if isinstance(target := getattr(holder, name, None), Object):
                    yield target
