"""Make the ghost of objects and of pose bones."""

from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np
from bpy.types import Depsgraph, Object, PoseBone

from ...core.vectors import Floats
from ...core.view import preview_meshes
from ...core.view.ghost import Ghost
from ...core.view.preview_meshes import PreviewMesh
from ..finders.evaluated_mesh import TYPES_WITH_MESH, triangles_of
from ..result import Owner, object_of
from ..stubs import not_none, untyped

_MOST_MESHES = 300
"""Reading more meshes than this would stall the viewport, so their bounds are shown instead."""

_MOST_PARTS = 3000
"""Of more owners or more instances than this, only a sample is shown."""

_FEWEST_TRIANGLES = 1000
"""Each mesh may keep this many, however many share the ghost. With fewer it loses its shape."""

_BOUNDS_ONLY = 0
"""The number of triangles that asks for an object's bounding box instead of its mesh."""

_CROSS = np.array([(-1, 0, 0), (2, 0, 0), (0, -1, 0), (0, 2, 0), (0, 0, -1), (0, 0, 2)], float) / 4
"""The ends of three lines. They are longer on the positive side, so that a half turn shows."""

_cache: dict[int, tuple[int, PreviewMesh]] = {}
"""For each object's `session_uid`, the triangles that it was allowed, and its simplified mesh.
The mesh is in the object's own space, so it stays valid when the object moves."""


def forget() -> None:
    """Empty the cache of simplified meshes."""
    _cache.clear()


def forget_changed(depsgraph: Depsgraph) -> None:
    """Drop the cached meshes whose geometry has changed. Call this after each depsgraph update."""
    if not _cache:
        return
    for update in depsgraph.updates:
        if update.is_updated_geometry:
            _cache.pop(untyped(update.id).original.session_uid, None)


def of_owners(
    rotation_indices: Mapping[Owner, int], depsgraph: Depsgraph, most_triangles: int
) -> Ghost | None:
    """Return the ghost of objects or bones, each given with the index of its rotation.

    It has about `most_triangles` in all, and includes what the objects instance.
    """
    owners = list(rotation_indices)[:: len(rotation_indices) // _MOST_PARTS + 1]
    part_count = len(owners)
    for _ in islice(_instances(rotation_indices, depsgraph), _MOST_PARTS):
        part_count += 1
    triangles_each = _BOUNDS_ONLY
    if part_count <= _MOST_MESHES:
        triangles_each = max(most_triangles // part_count, _FEWEST_TRIANGLES)

    parts = []
    for owner in owners:
        for mesh in _world_meshes(owner, depsgraph, triangles_each):
            parts.append((mesh, rotation_indices[owner]))

    instanced: dict[int, PreviewMesh] = {}
    for instance, world, index in islice(_instances(rotation_indices, depsgraph), _MOST_PARTS):
        key = not_none(instance.data).as_pointer()
        if key not in instanced:
            instanced[key] = _local_mesh(instance, triangles_each)
        parts.append((instanced[key].transformed(world), index))
    return Ghost.from_parts(parts)


def _instances(
    rotation_indices: Mapping[Owner, int], depsgraph: Depsgraph
) -> Iterator[tuple[Object, Floats, int]]:
    """Yield each mesh object that the owners instance, its world matrix and its rotation's index.

    Blender frees each instance when the next one is asked for.
    """
    objects = [owner for owner in rotation_indices if isinstance(owner, Object)]
    if not any(obj.is_instancer or obj.modifiers for obj in objects):
        return
    for entry in depsgraph.object_instances:
        instance = not_none(entry.object)
        if not entry.is_instance or instance.type != "MESH":
            continue
        instancer = untyped(entry.parent).original
        # A curve or a text lists its own faces as an instance, and those are shown already.
        if instancer in rotation_indices and instancer.type in {"MESH", "EMPTY"}:
            yield instance, np.array(entry.matrix_world, np.float64), rotation_indices[instancer]


def _world_meshes(owner: Owner, depsgraph: Depsgraph, most_triangles: int) -> list[PreviewMesh]:
    """Return the meshes that stand for one owner, in world space. An armature has one per bone."""
    world = np.array(object_of(owner).matrix_world, np.float64)
    if isinstance(owner, PoseBone):
        return [_bone_mesh(owner, world)]
    if owner.pose:
        return [_bone_mesh(bone, world) for bone in owner.pose.bones]
    if owner.type in TYPES_WITH_MESH:
        return [_cached_mesh(owner, depsgraph, most_triangles).transformed(world)]
    if np.array(owner.bound_box).any():
        return [_local_mesh(owner, _BOUNDS_ONLY).transformed(world)]
    # Empties, lights and cameras have no bounds.
    return [preview_meshes.segments(_CROSS * owner.empty_display_size).transformed(world)]


def _bone_mesh(bone: PoseBone, armature_world: Floats) -> PreviewMesh:
    world = armature_world @ np.array(bone.matrix, np.float64)
    return preview_meshes.bone(bone.bone.length).transformed(world)


def _cached_mesh(obj: Object, depsgraph: Depsgraph, most_triangles: int) -> PreviewMesh:
    """Return the object's simplified mesh, from the cache if it is there at this level."""
    cached = _cache.get(obj.session_uid)
    if cached is None or cached[0] != most_triangles:
        cached = most_triangles, _local_mesh(obj.evaluated_get(depsgraph), most_triangles)
        _cache[obj.session_uid] = cached
    return cached[1]


def _local_mesh(evaluated: Object, most_triangles: int) -> PreviewMesh:
    """Return an evaluated object's simplified mesh or its bounding box, in its own space."""
    if most_triangles == _BOUNDS_ONLY:
        corners = np.array(evaluated.bound_box, np.float64)
        return preview_meshes.box(corners.min(axis=0), corners.max(axis=0))
    mesh = triangles_of(evaluated)
    return preview_meshes.simplified(mesh.points, mesh.triangles, mesh.wires, most_triangles)
