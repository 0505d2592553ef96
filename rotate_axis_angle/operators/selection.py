"""What is selected: objects, pose bones, or the points of geometry in Edit Mode."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Object, PoseBone

from ..core.checks import RotationError
from ..core.vectors import Floats, transform_points
from ..scene.geometry import edit_selection
from ..scene.result import Owner, object_of
from ..scene.stubs import Context, not_none
from ..scene.transforms.bulk_properties import BulkProperties
from . import modes
from .translation import iface_


def is_editing(context: Context) -> bool:
    """Return whether this is one of the Edit Modes that the add-on supports."""
    return modes.SUPPORTED.include(context) and not modes.OBJECT_AND_POSE.include(context)


def objects(context: Context) -> list[Object]:
    """Return the selected objects. In Edit and Pose Mode, those that have something selected."""
    if is_editing(context):
        edited = context.objects_in_mode_unique_data or [not_none(context.active_object)]
        return [obj for obj in edited if edit_selection.has_selection(obj)]
    if context.mode == "POSE":
        return list(dict.fromkeys(map(object_of, owners(context))))
    return list(context.selected_objects)


def owners(context: Context) -> Sequence[Owner]:
    """Return the selected bones in Pose Mode, and the objects in any other mode."""
    if context.mode == "POSE":
        return list(context.selected_pose_bones or ())
    return objects(context)


def active(context: Context) -> Owner | None:
    """Return the active bone in Pose Mode, and the active object in any other mode."""
    if context.mode == "POSE":
        return context.active_pose_bone
    return context.active_object


def active_last(context: Context) -> list[Object]:
    """Return the selected objects, with the active one at the end."""
    return sorted(objects(context), key=lambda obj: obj == context.active_object)


def why_empty(context: Context) -> str | None:
    """Return why there is nothing to rotate, or None if there is something."""
    if not modes.SUPPORTED.include(context):
        return modes.SUPPORTED.why_excluded(context)
    if owners(context):
        return None
    return iface_(modes.SELECTABLE[context.mode].none_selected)


def world_matrices(selected: Sequence[Owner]) -> Floats:
    """Return the world matrices (n, 4, 4). Operators and drawing always see evaluated ones."""
    if selected and isinstance(selected[0], PoseBone):
        armatures = BulkProperties([object_of(bone) for bone in selected])
        return armatures.matrices("matrix_world") @ BulkProperties(selected).matrices("matrix")
    return BulkProperties(selected).matrices("matrix_world")


def points(context: Context, selected: Sequence[Owner]) -> Floats:
    """Return the selected origins, bone heads or points (n, 3), in world space."""
    matrices = world_matrices(selected)
    if not is_editing(context):
        return matrices[:, :3, 3]
    groups = []
    for owner, matrix in zip(selected, matrices, strict=True):
        groups.append(transform_points(matrix, edit_selection.selected_points(object_of(owner))))
    return np.concatenate(groups)


def active_point(context: Context) -> Floats:
    """Return the position of the active object, bone or element, in world space."""
    owner = active(context)
    if owner is None and context.mode == "POSE":
        raise RotationError("There is no active bone; click one, or choose another pivot")
    if owner is None:
        raise RotationError("There is no active object; click one, or choose another pivot")
    matrix = world_matrices([owner])[0]
    if not is_editing(context):
        return transform_points(matrix, np.zeros(3))
    point = edit_selection.active_point(object_of(owner))
    if point is None:
        raise RotationError("There is no active element; click one, or choose another pivot")
    return transform_points(matrix, point)
