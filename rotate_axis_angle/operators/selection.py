"""What is selected, in Object Mode or in mesh Edit Mode."""

from typing import Any

import bmesh
import numpy as np
from bpy.types import Object

from ..core.checks import RotationError
from ..core.vectors import Floats, moved
from ..scene.geometry.edit_mesh import selected_coordinates
from ..scene.stubs import Context, mesh_of
from ..scene.transforms.bulk_properties import Columns


def is_editing(context: Context) -> bool:
    return bool(context.mode == "EDIT_MESH")


def objects(context: Context) -> list[Object]:
    """The selected objects, or those being edited that have selected vertices."""
    if is_editing(context):
        return [obj for obj in context.objects_in_mode_unique_data if mesh_of(obj).total_vert_sel]
    return list(context.selected_objects)


def active_last(context: Context) -> list[Object]:
    return sorted(objects(context), key=lambda obj: obj == context.active_object)


def wrong_mode(context: Context) -> str | None:
    if context.mode in {"OBJECT", "EDIT_MESH"}:
        return None
    return "Works in Object Mode and mesh Edit Mode; switch to one of them"


def missing(context: Context) -> str | None:
    """Why there is nothing to turn."""
    if reason := wrong_mode(context):
        return reason
    if objects(context):
        return None
    return f"Nothing is selected; select {'vertices' if is_editing(context) else 'objects'} to turn"


def world_matrices(selected: list[Object]) -> Floats:
    """Operators and drawing see an evaluated scene, so these are up to date."""
    return Columns(selected).matrices("matrix_world")


def points(context: Context, selected: list[Object]) -> Floats:
    """The selected origins or vertices, in world space."""
    worlds = world_matrices(selected)
    if not is_editing(context):
        return worlds[:, :3, 3]
    pairs = zip(worlds, selected, strict=True)
    return np.concatenate([moved(world, selected_coordinates(obj)) for world, obj in pairs])


def active_point(context: Context) -> Floats:
    obj = context.active_object
    if obj is None:
        raise RotationError("There is no active object; click one, or choose another pivot")
    world = np.array(obj.matrix_world, np.float64)
    if not is_editing(context):
        return world[:3, 3]
    element = bmesh.from_edit_mesh(mesh_of(obj)).select_history.active
    if element is None:
        raise RotationError("There is no active element; click one, or choose another pivot")
    verts: Any = getattr(element, "verts", [element])
    return moved(world, np.array([v.co for v in verts], np.float64).mean(axis=0))
