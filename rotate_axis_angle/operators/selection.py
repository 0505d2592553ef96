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

_EDIT_MODES = {
    "EDIT_MESH": "vertices",
    "EDIT_ARMATURE": "bones",
    "EDIT_CURVE": "points",
    "EDIT_SURFACE": "points",
    "EDIT_LATTICE": "points",
    "EDIT_METABALL": "elements",
    "EDIT_CURVES": "points",
    "EDIT_POINTCLOUD": "points",
    "EDIT_GREASE_PENCIL": "points",
    "EDIT_GPENCIL": "points",
}
MODES = {"OBJECT": "objects", "POSE": "bones", **_EDIT_MODES}
"""Where the add-on works, and what is selected there."""


def is_editing(context: Context) -> bool:
    return context.mode in _EDIT_MODES


def objects(context: Context) -> list[Object]:
    """The selected objects, or those in the mode that have something selected."""
    if is_editing(context):
        edited = context.objects_in_mode_unique_data or [not_none(context.active_object)]
        return [obj for obj in edited if edit_selection.has_selection(obj)]
    if context.mode == "POSE":
        return list(dict.fromkeys(map(object_of, owners(context))))
    return list(context.selected_objects)


def owners(context: Context) -> Sequence[Owner]:
    """What gets a turn each: the bones in Pose Mode, and otherwise the objects."""
    return list(context.selected_pose_bones or ()) if context.mode == "POSE" else objects(context)


def active(context: Context) -> Owner | None:
    return context.active_pose_bone if context.mode == "POSE" else context.active_object


def active_last(context: Context) -> list[Object]:
    return sorted(objects(context), key=lambda obj: obj == context.active_object)


def wrong_mode(context: Context) -> str | None:
    if context.mode in MODES:
        return None
    return "Works in Object Mode, Edit Mode and Pose Mode; switch to one of them"


def missing(context: Context) -> str | None:
    """Why there is nothing to turn."""
    if reason := wrong_mode(context):
        return reason
    return None if owners(context) else f"Nothing is selected; select {MODES[context.mode]} to turn"


def world_matrices(selected: Sequence[Owner]) -> Floats:
    """Operators and drawing see an evaluated scene, so these are up to date."""
    if not (selected and isinstance(selected[0], PoseBone)):
        return BulkProperties(selected).matrices("matrix_world")
    rigs = BulkProperties([object_of(bone) for bone in selected]).matrices("matrix_world")
    return rigs @ BulkProperties(selected).matrices("matrix")


def points(context: Context, selected: Sequence[Owner]) -> Floats:
    """The selected origins, heads or points, in world space."""
    worlds = world_matrices(selected)
    if not is_editing(context):
        return worlds[:, :3, 3]
    local = [edit_selection.selected_points(object_of(obj)) for obj in selected]
    return np.concatenate(list(map(transform_points, worlds, local)))


def active_point(context: Context) -> Floats:
    owner = active(context)
    if owner is None:
        what = "bone" if context.mode == "POSE" else "object"
        raise RotationError(f"There is no active {what}; click one, or choose another pivot")
    world = world_matrices([owner])[0]
    local = edit_selection.active_point(object_of(owner)) if is_editing(context) else np.zeros(3)
    if local is None:
        raise RotationError("There is no active element; click one, or choose another pivot")
    return transform_points(world, local)
