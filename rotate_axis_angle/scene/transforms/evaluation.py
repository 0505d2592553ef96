"""Matrices that only Blender's own evaluation can give.

`matrix_world` is out of date until the view layer updates. It stays out of date on an object that
is disabled in viewports or is in no view layer, because Blender does not evaluate that. But Blender
does evaluate whatever a visible object depends on, so such an object gets a temporary child.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import bpy
import numpy as np
from bpy.types import ID, Mesh, Object, Scene

from ...core.vectors import Bools, Floats, affine, inverse, matrix_norm, max_abs, transform_vectors
from ..stubs import current_context, not_none
from . import parents
from .bulk_properties import BulkProperties
from .constraints import child_ofs
from .controllers import controller_of
from .hinges import limit_of

VERTEX_PARENT_TYPES = {"MESH", "CURVE", "SURFACE", "LATTICE"}
"""The types of object that Blender accepts as a vertex parent."""

_MATRIX_ROUNDING = 1e-5
"""How far 32-bit evaluation may move a matrix, as a fraction of its scale."""

_LOCATION_ROUNDING = 2e-6
"""How far it may move a location, as a fraction of the largest coordinate that is involved."""


def update() -> None:
    """Have Blender evaluate the changes to the current view layer."""
    current_context().view_layer.update()


def scene_of(obj: Object) -> Scene:
    """Return the scene whose frame the object plays: the current one, if the object is in it."""
    scene = current_context().scene
    scenes = obj.users_scene
    if scenes and scene not in scenes:
        return scenes[0]
    return scene


@contextmanager
def temporary_data() -> Iterator[list[ID]]:
    """Provide a list. All data that is put into it is removed from the file after the block."""
    temporary: list[ID] = []
    try:
        yield temporary
    finally:
        if temporary:
            bpy.data.batch_remove(temporary)


def temporary_object(temporary: list[ID], data: Mesh | None = None) -> Object:
    """Return a new object in the current scene, and put it into a list from `temporary_data`."""
    obj = bpy.data.objects.new("Rotate Axis Angle stand-in", data)
    temporary.append(obj)
    current_context().scene.collection.objects.link(obj)
    return obj


@contextmanager
def evaluated(
    objects: Sequence[Object], *, geometry: bool = False, replay: bool = True
) -> Iterator[None]:
    """Keep the objects evaluated and up to date within the block, even if they are disabled.

    With `geometry`, their modifiers are evaluated too. An object that Blender was not evaluating
    has missed the changes of frame. With `replay`, it takes the pose of the current frame.
    """
    with temporary_data() as temporary:
        update()
        if missing := not_evaluated(objects):
            evaluated_before = _evaluated_data()
            for obj in missing:
                child = temporary_object(temporary)
                child.parent = obj
                if geometry and obj.type in VERTEX_PARENT_TYPES:
                    child.parent_type = "VERTEX"
            if replay:
                _replay_animation(_evaluated_data() - evaluated_before)
            update()
        yield


def not_evaluated(objects: Sequence[Object]) -> set[Object]:
    """Return the objects that are disabled or excluded. One that is only hidden is evaluated."""
    hidden = {obj for obj in objects if not obj.visible_get()}
    if not hidden:
        return hidden
    enabled: set[Object] = set()
    waiting = [current_context().view_layer.layer_collection]
    while waiting:
        layer = waiting.pop()
        enabled.update(layer.collection.objects)
        for child in layer.children:
            if not child.exclude and not child.collection.hide_viewport:
                waiting.append(child)
    return {obj for obj in hidden if obj.hide_viewport or obj not in enabled}


def _evaluated_data() -> set[ID]:
    depsgraph = current_context().evaluated_depsgraph_get()
    return {not_none(data.original) for data in depsgraph.ids}


def _replay_animation(data_blocks: set[ID]) -> None:
    for data in data_blocks:
        if getattr(data, "animation_data", None):
            data.update_tag(refresh={"TIME"})


def ensure_evaluated(objects: Sequence[Object]) -> None:
    """Bring the objects' animated channels to the current frame."""
    with evaluated(objects):
        pass


def world_matrices(objects: Sequence[Object], *, replay: bool = True) -> Floats:
    """Return the objects' evaluated world matrices (n, 4, 4). `evaluated` explains `replay`."""
    with evaluated(objects, replay=replay):
        return BulkProperties(objects).matrices("matrix_world")


def parent_spaces(objects: Sequence[Object], bases: Floats) -> tuple[Floats, Floats]:
    """Return the objects' parent spaces and location spaces, given their basis matrices.

    `hierarchy` explains both terms.
    """
    # A world matrix is the parent space times the basis, so the basis can be divided out.
    basis_inverses, is_invertible = inverse(bases[:, :3, :3])
    worlds = world_matrices(objects, replay=False)
    linear = worlds[:, :3, :3] @ basis_inverses
    spaces = affine(linear, worlds[:, :3, 3] - transform_vectors(linear, bases[:, :3, 3]))
    location_spaces = spaces.copy()

    # That fails with a scale of zero, and where something overrides the channels. There an Empty
    # with no transform of its own is parented in the same way, and its world matrix is read.
    with temporary_data() as temporary:
        probes = {}
        for i, obj in enumerate(objects):
            is_overridden = controller_of(obj) or limit_of(obj)
            if not is_invertible[i] or is_overridden or _axes_not_inherited(obj):
                probes[i] = (_probe_with_child_ofs(temporary, obj), _probe(temporary, obj))
        update()
        for i, (with_child_ofs, without_child_ofs) in probes.items():
            spaces[i] = np.array(with_child_ofs.matrix_world)
            location_spaces[i] = spaces[i]
            for axis in _axes_not_inherited(objects[i]):
                location_spaces[i, axis] = np.array(without_child_ofs.matrix_world)[axis]
    return spaces, location_spaces


def _axes_not_inherited(obj: Object) -> set[int]:
    """Return the axes along which a Child Of leaves the object's location alone."""
    axes = set()
    for constraint in child_ofs(obj):
        for axis, letter in enumerate("xyz"):
            if not getattr(constraint, f"use_location_{letter}"):
                axes.add(axis)
    return axes


def _probe(temporary: list[ID], obj: Object) -> Object:
    """Return a temporary Empty with no transform, and with the object's parent."""
    probe = temporary_object(temporary)
    parents.copy_parent_space(obj, probe)
    return probe


def _probe_with_child_ofs(temporary: list[ID], obj: Object) -> Object:
    probe = _probe(temporary, obj)
    probe.rotation_mode = obj.rotation_mode  # A Child Of leaves out rotation axes in this order.
    for constraint in child_ofs(obj):
        probe.constraints.copy(constraint)
    return probe


def matrices_differ(a: Floats, b: Floats, reach: Floats, noise: float = 1.0) -> Bools:
    """Return which world matrices (n, 4, 4) differ by more than 32-bit rounding explains.

    `reach` (n,) is the largest coordinate that went into each. `noise` multiplies the tolerance.
    """
    matrix_tolerance = noise * _MATRIX_ROUNDING * matrix_norm(a[:, :3, :3])
    location_tolerance = matrix_tolerance + noise * _LOCATION_ROUNDING * reach
    is_rotated = matrix_norm(a[:, :3, :3] - b[:, :3, :3]) > matrix_tolerance
    is_moved = max_abs(a[:, :3, 3] - b[:, :3, 3]) > location_tolerance
    return is_rotated | is_moved
