"""The constraints that have an effect, and the objects that they point at."""

from collections.abc import Iterator
from typing import cast

from bpy.types import ChildOfConstraint, Constraint, Object, PoseBone

from ..stubs import untyped

_CHILD_OF_OPTIONS = (
    *("use_location_x", "use_location_y", "use_location_z"),
    *("use_rotation_x", "use_rotation_y", "use_rotation_z"),
    *("use_scale_x", "use_scale_y", "use_scale_z"),
)


def active_constraints(owner: Object | PoseBone) -> list[Constraint]:
    """Return the owner's constraints, apart from those that are switched off."""
    return [constraint for constraint in owner.constraints if _is_active(constraint)]


def _is_active(constraint: Constraint) -> bool:
    if constraint.type == "CHILD_OF" and untyped(constraint).target is None:
        return False
    return constraint.enabled and constraint.influence > 0


def is_parenting(constraint: Constraint) -> bool:
    """Return whether this is a Child Of at full influence, whose target acts as a parent."""
    return constraint.type == "CHILD_OF" and constraint.influence == 1


def child_ofs(obj: Object) -> list[ChildOfConstraint]:
    """Return the object's active Child Of constraints that have full influence."""
    return cast(list[ChildOfConstraint], list(filter(is_parenting, active_constraints(obj))))


def inherits_everything(child_of: Constraint) -> bool:
    """Return whether a Child Of passes on all axes of location, rotation and scale."""
    return all(getattr(child_of, name) for name in _CHILD_OF_OPTIONS)


def target_holders(constraint: Constraint) -> list[object]:
    """Return all that can have a `target`: the constraint, and an Armature constraint's entries."""
    return [constraint, *getattr(constraint, "targets", ())]


def constraint_targets(owner: Object | PoseBone) -> Iterator[Object]:
    """Yield the objects that the owner's active constraints read."""
    for constraint in active_constraints(owner):
        for holder in target_holders(constraint):
            for name in ("target", "pole_target", "space_object"):
                target = getattr(holder, name, None)
                if isinstance(target, Object):
                    yield target
