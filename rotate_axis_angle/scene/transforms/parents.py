"""Read and change how an object follows its parent, or the target of a Child Of constraint."""

from collections.abc import Container, Iterable

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats
from .. import compat
from ..journal import Journal
from ..result import Owner
from ..stubs import not_none
from .bulk_properties import to_mathutils
from .constraints import active_constraints, child_ofs, constraint_targets, inherits_everything

_DEFORMING_TYPES = {"ARMATURE", "LATTICE"}


def self_and_ancestors(obj: Object | None) -> list[Object]:
    """Return the object, its parent, the parent of that, and so on."""
    found = []
    while obj:
        found.append(obj)
        obj = obj.parent
    return found


def moves_with_any(obj: Object, moving: Container[Owner]) -> bool:
    """Return whether the object or one of its ancestors is among those that move."""
    return any(each in moving for each in self_and_ancestors(obj))


def all_ancestors(objects: Iterable[Object]) -> set[Object]:
    """Return the parents of the objects, the parents of those, and so on."""
    ancestors: set[Object] = set()
    for obj in objects:
        ancestor = obj.parent
        while ancestor and ancestor not in ancestors:
            ancestors.add(ancestor)
            ancestor = ancestor.parent
    return ancestors


def has_simple_parent(obj: Object) -> bool:
    """Return whether the parent space is just the parent's matrix times the parent inverse.

    That is also so for an object that follows nothing at all.
    """
    if child_ofs(obj) or _followed_path(obj):
        return False
    if obj.parent is None:
        return True
    if obj.parent_type == "OBJECT":
        # A curve with Path Animation moves its children along itself.
        return not getattr(obj.parent.data, "use_path", False)
    return obj.parent_type in _DEFORMING_TYPES


def is_deformed_by_parent(obj: Object) -> bool:
    """Return whether the parent deforms the object, which it would stop doing from further up."""
    return obj.parent is not None and obj.parent_type in _DEFORMING_TYPES


def _followed_path(obj: Object) -> Object | None:
    """Return the curve that acts as the object's parent through a Follow Path constraint."""
    constraints = active_constraints(obj)
    if obj.parent or len(constraints) != 1:
        return None
    if constraints[0].type != "FOLLOW_PATH" or constraints[0].influence < 1:
        return None
    return next(constraint_targets(obj), None)


def bone_controls(obj: Object) -> list[Object]:
    """Return the objects that pose, through constraints, an armature whose bone this follows."""
    armatures = [not_none(each.target) for each in child_ofs(obj) if each.subtarget]
    if obj.parent and obj.parent_type == "BONE":
        armatures.append(obj.parent)
    controls = []
    for armature in armatures:
        if armature.pose:
            for bone in armature.pose.bones:
                controls += [target for target in constraint_targets(bone) if target != armature]
    return controls


def rigid_parent(obj: Object) -> Object | None:
    """Return the one object that carries this one rigidly through any rotation, if there is one."""
    if bone_controls(obj):
        return None
    constraints = child_ofs(obj)
    if not constraints:
        if obj.parent_type == "VERTEX":
            return None  # A single vertex passes on its position, but no rotation.
        return obj.parent or _followed_path(obj)

    if obj.parent or len(constraints) > 1 or not inherits_everything(constraints[0]):
        return None
    target = not_none(constraints[0].target)
    follows_vertex_group = constraints[0].subtarget and not target.pose
    if follows_vertex_group:
        return None
    return target


def add_to_parent_inverse(obj: Object, change: Floats, journal: Journal) -> bool:
    """Multiply the parent inverse by a 4x4 change, which then acts on top of the channels.

    The inverse matrix of a Child Of serves as well. Return False if the object has neither.
    """
    if obj.parent:
        matrix = np.array(obj.matrix_parent_inverse) @ change
        journal.set(obj, "matrix_parent_inverse", to_mathutils(matrix))
        return True
    constraints = child_ofs(obj)
    if constraints and inherits_everything(constraints[0]):
        matrix = np.array(constraints[0].inverse_matrix) @ change
        journal.set(constraints[0], "inverse_matrix", to_mathutils(matrix))
        return True
    return False


def copy_parent(source: Object, target: Object, parent: Object | None = None) -> None:
    """Give `target` all parent settings of `source`, with `parent` in place of its parent."""
    if source.parent is None:
        return
    target.parent = parent or source.parent
    for name in compat.PARENT_SETTINGS:
        if name != "parent":
            setattr(target, name, getattr(source, name))


def copy_parent_space(source: Object, empty: Object) -> None:
    """Parent a temporary Empty so that it has the same parent space as `source`."""
    copy_parent(source, empty)
    if empty.parent_type in _DEFORMING_TYPES:
        empty.parent_type = "OBJECT"  # Blender prints errors if there is no geometry to deform.


def set_parent(obj: Object, parent: Object, inverse: Floats, journal: Journal) -> None:
    """Make the object an ordinary child of `parent`, with this 4x4 parent inverse."""
    _keep_parent_settings(obj, journal)
    obj.parent_type = "OBJECT"
    obj.parent = parent
    obj.matrix_parent_inverse = to_mathutils(inverse)


def clear_parent(obj: Object, journal: Journal) -> None:
    """Remove the object's parent. Its channels stay as they are, so it may move."""
    _keep_parent_settings(obj, journal)
    obj.parent = None


def _keep_parent_settings(obj: Object, journal: Journal) -> None:
    # The journal restores in reverse, and these settings have to be set in their order.
    for name in reversed(compat.PARENT_SETTINGS):
        journal.keep(obj, name)
