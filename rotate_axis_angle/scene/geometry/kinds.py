"""Which kind of geometry each type of object has, and whether its points may be changed."""

from collections.abc import Sequence

import bpy
from bpy.types import Object

from ...core.checks import RotationError
from ..journal import Journal
from ..libraries import why_read_only
from ..result import describe
from ..stubs import not_none
from .armatures import BoneEnds
from .attribute_points import CloudPoints, CurvePoints
from .base import Geometry
from .grease_pencil import Drawing
from .grease_pencil_legacy import LegacyStrokes
from .lattices import LatticePoints
from .meshes import Vertices
from .metaballs import MetaElements
from .modes import is_in_edit_mode
from .splines import SplinePoints

KINDS: dict[str, type[Geometry]] = {
    "MESH": Vertices,
    "CURVE": SplinePoints,
    "SURFACE": SplinePoints,
    "LATTICE": LatticePoints,
    "CURVES": CurvePoints,
    "POINTCLOUD": CloudPoints,
    "GREASEPENCIL": Drawing,
    "GPENCIL": LegacyStrokes,
    "ARMATURE": BoneEnds,
    "META": MetaElements,
}


def geometry_of(obj: Object) -> Sequence[Geometry]:
    """Return the parts of the object's geometry. An object without points has none."""
    if obj.type not in KINDS:
        return ()
    return KINDS[obj.type].parts_of(obj)


def has_layers(obj: Object) -> bool:
    """Return whether the object's geometry can have several parts, each in a space of its own."""
    return obj.type in KINDS and KINDS[obj.type].has_layers


def why_points_are_fixed(obj: Object, has_size: bool) -> str | None:
    """Return the reason why the points of an object cannot be changed, or None.

    The object must be of one of the `KINDS`. `has_size` says that its world matrix is invertible.
    """
    data = not_none(obj.data)
    noun = KINDS[obj.type].noun
    if data.override_library:
        return f"its {noun} is a library override, whose points cannot be edited; make it local"
    if not data.is_editable:
        return f"its {noun} is linked from a library; make it local"
    if not has_size:
        return "it has zero scale, so its points cannot be rotated; give it a size"
    if obj.mode == "SCULPT":
        return "it is in Sculpt Mode; switch to Object Mode or Edit Mode"
    if obj.active_shape_key and obj.active_shape_key.lock_shape and is_in_edit_mode(obj):
        return "its active shape key is locked; unlock it"
    if shares_data(obj):
        return why_read_only(obj)  # A read-only object cannot be given its own copy of the data.
    return None


def shares_data(obj: Object) -> bool:
    """Return whether a change to the object's data would surprise its other users.

    In Edit Mode it would not: there, editing all users at once is what Blender does too.
    """
    data = not_none(obj.data)
    own_users = 2 if data.use_fake_user else 1
    return data.users > own_users and not is_in_edit_mode(obj)


def ensure_single_user(
    objects: Sequence[Object], make_single_user: bool, journal: Journal, other_option: str = ""
) -> None:
    """Give each object that shares its data a copy, or raise `RotationError` if not allowed to.

    The error also offers the `other_option`, if the action has one for shared data.
    """
    sharing = [obj for obj in objects if shares_data(obj)]
    if sharing and not make_single_user:
        cause = "has several users, which would all change; enable Make Single User"
        if other_option:
            cause += f" or {other_option}"
        raise RotationError(
            describe({obj: f"its {KINDS[obj.type].noun} {cause}" for obj in sharing})
        )
    for obj in sharing:
        if shares_data(obj):  # The last user keeps the original.
            _make_single_user(obj, journal)


def _make_single_user(obj: Object, journal: Journal) -> None:
    copy = KINDS[obj.type].copy_data(obj)
    journal.record(lambda: bpy.data.batch_remove([copy]))
    journal.set(obj, "data", copy)
