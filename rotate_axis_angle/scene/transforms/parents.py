"""How an object hangs from its parent or from a Child Of's target."""

import numpy as np
from bpy.types import Constraint, Object

from ...core.vectors import Floats
from .. import compat
from ..journal import Journal
from ..stubs import not_none
from .bulk_properties import to_mathutils
from .constraints import active_constraints, child_ofs, constraint_targets, inherits_everything


def self_and_ancestors(obj: Object | None) -> list[Object]:
    """The object, its parent, and so on."""
    found = []
    while obj:
        found.append(obj)
        obj = obj.parent
    return found


def _followed_path(obj: Object) -> Object | None:
    """A curve that holds the object by a Follow Path, as a parent would."""
    constraints = active_constraints(obj)
    if obj.parent or [(c.type, c.influence) for c in constraints] != [("FOLLOW_PATH", 1)]:
        return None
    return next(constraint_targets(obj), None)


def has_simple_parent(obj: Object) -> bool:
    """Whether the channels act within the parent's matrix times the parent inverse, and no more."""
    if child_ofs(obj) or _followed_path(obj):
        return False
    parent = obj.parent
    if parent is None:
        return True
    follows_path = obj.parent_type == "OBJECT" and getattr(parent.data, "use_path", False)
    return obj.parent_type in {"OBJECT", "ARMATURE", "LATTICE"} and not follows_path


def outside_pulls(obj: Object) -> list[Object]:
    """The other objects that pose the bones which this object hangs from."""
    rigs = [not_none(constraint.target) for constraint in child_ofs(obj) if constraint.subtarget]
    rigs += [obj.parent] if obj.parent and obj.parent_type == "BONE" else []
    bones = [(rig, bone) for rig in rigs if rig.pose for bone in rig.pose.bones]
    return [target for rig, bone in bones for target in constraint_targets(bone) if target != rig]


def rigid_parent(obj: Object) -> Object | None:
    """The one object whose every rigid motion this object's frame shares, if there is one."""
    constraints = child_ofs(obj)
    if outside_pulls(obj):
        return None
    if not constraints:
        # A single vertex passes on its position, but no rotation.
        return None if obj.parent_type == "VERTEX" else obj.parent or _followed_path(obj)
    if obj.parent is None and len(constraints) == 1 and inherits_everything(constraints[0]):
        target = not_none(constraints[0].target)
        return target if target.pose or not constraints[0].subtarget else None
    return None


def add_to_parent_inverse(obj: Object, change: Floats, journal: Journal) -> bool:
    """Put a 4x4 change of the channels into the inverse matrix before them, if there is one."""
    constraints = child_ofs(obj)
    owner: Object | Constraint
    if obj.parent:
        owner, name = obj, "matrix_parent_inverse"
    elif constraints and inherits_everything(constraints[0]):
        owner, name = constraints[0], "inverse_matrix"
    else:
        return False
    journal.set(owner, name, to_mathutils(np.array(getattr(owner, name)) @ change))
    return True


def copy_parent(source: Object, target: Object, parent: Object | None = None) -> None:
    """Hang the target as the source hangs, from the same parent or from another like it."""
    if source.parent:
        target.parent = parent or source.parent
        for name in compat.PARENT_SETTINGS[1:]:
            setattr(target, name, getattr(source, name))


def set_parent(obj: Object, parent: Object, inverse: Floats, journal: Journal) -> None:
    # Recorded last to first, so that they are put back in the order that they must be set in.
    for name in reversed(compat.PARENT_SETTINGS):
        journal.keep(obj, name)
    obj.parent_type, obj.parent = "OBJECT", parent
    obj.matrix_parent_inverse = to_mathutils(inverse)
