"""Which geometry each type of object has, and whether it may be changed."""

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
from .grease_pencil import Drawing, LegacyStrokes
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
    kind = KINDS.get(obj.type)
    return kind.of(obj) if kind else ()


def refusal(obj: Object, has_size: bool) -> str | None:
    """Why the points of this object, which has some, cannot change."""
    data, noun = not_none(obj.data), KINDS[obj.type].noun
    if data.override_library:
        return f"its {noun} is a library override, which cannot hold new points; make it local"
    if not data.is_editable:
        return f"its {noun} is linked from a library; make it local"
    if not has_size:
        points = "vertices" if obj.type == "MESH" else "points"
        return f"has zero scale, so its {points} cannot turn rigidly; give it a size"
    if obj.mode == "SCULPT":
        return "in Sculpt Mode; switch to Object or Edit Mode"
    if obj.active_shape_key and obj.active_shape_key.lock_shape and is_in_edit_mode(obj):
        return "its active shape key is locked; unlock it"
    if _is_shared(obj) and (reason := why_read_only(obj)):
        return reason  # It could not keep a copy of its own.
    return None


def own_data(objects: Sequence[Object], make_single_user: bool, journal: Journal) -> None:
    """See to it that no other object feels a change to these objects' data."""
    shared = [obj for obj in objects if _is_shared(obj)]
    if shared and not make_single_user:
        cause = "has several users, which would all turn; enable Make Single User"
        raise RotationError(
            describe({obj: f"its {KINDS[obj.type].noun} {cause}" for obj in shared})
        )
    for obj in shared:
        if _is_shared(obj):  # The last user keeps the original.
            _make_single_user(obj, journal)


def _is_shared(obj: Object) -> bool:
    data = not_none(obj.data)
    return data.users - data.use_fake_user > 1 and not is_in_edit_mode(obj)


def _make_single_user(obj: Object, journal: Journal) -> None:
    copy = KINDS[obj.type].copy_data(obj)
    journal.record(lambda: bpy.data.batch_remove([copy]))
    journal.set(obj, "data", copy)
