"""Matrices that only Blender's own evaluation can give.

`matrix_world` is stale until the view layer updates, and stays stale on an object that is
disabled or in no view layer. A visible stand-in that depends on the object gets it evaluated.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext

import bpy
import numpy as np
from bpy.types import ID, Mesh, Object, Scene

from ...core.vectors import Bools, Floats, affine, inverse, matrix_norm, transform_vectors
from ..stubs import current_context, not_none
from . import parents
from .bulk_properties import BulkProperties
from .constraints import child_ofs
from .controllers import controller_of
from .hinges import limit_of


def update() -> None:
    view_layer = current_context().view_layer
    view_layer.update()


def scene_of(obj: Object) -> Scene:
    """Return the scene whose frame the object plays: the current one, if the object is in it."""
    scene = current_context().scene
    scenes = obj.users_scene
    if scenes and scene not in scenes:
        return scenes[0]
    return scene


@contextmanager
def temporary_data() -> Iterator[list[ID]]:
    """A list for temporary data, which is removed from the file afterwards."""
    temporary: list[ID] = []
    try:
        yield temporary
    finally:
        if temporary:
            bpy.data.batch_remove(temporary)


def temporary_object(temporary: list[ID], data: Mesh | None = None) -> Object:
    obj = bpy.data.objects.new("Rotate Axis Angle stand-in", data)
    temporary.append(obj)
    scene = current_context().scene
    scene.collection.objects.link(obj)
    return obj


@contextmanager
def evaluated(
    objects: Sequence[Object], *, geometry: bool = False, replay: bool = True
) -> Iterator[None]:
    """Within this block the objects are evaluated and up to date, hidden or not.

    What Blender was not evaluating has missed the changes of frame. With `replay` it catches up.
    """
    with temporary_data() as temporary:
        update()
        if missing := not_evaluated(objects):
            with _replaying() if replay else nullcontext():
                for obj in missing:
                    child = temporary_object(temporary)
                    child.parent = obj
                    if geometry:
                        child.parent_type = "VERTEX"
            update()
        yield


def not_evaluated(objects: Sequence[Object]) -> set[Object]:
    """Those that Blender does not evaluate. What is merely hidden is still evaluated."""
    hidden = {obj for obj in objects if not obj.visible_get()}
    if not hidden:
        return hidden
    view_layer = current_context().view_layer
    layers = [view_layer.layer_collection]
    for layer in layers:  # The list grows as children are found.
        layers += [c for c in layer.children if not (c.exclude or c.collection.hide_viewport)]
    enabled = {obj for layer in layers for obj in layer.collection.objects}
    return {obj for obj in hidden if obj.hide_viewport or obj not in enabled}


@contextmanager
def _replaying() -> Iterator[None]:
    """Whatever joins the depsgraph within this block will play the current frame."""
    before = _evaluated_data()
    yield
    for data in _evaluated_data() - before:
        if getattr(data, "animation_data", None):
            data.update_tag(refresh={"TIME"})


def _evaluated_data() -> set[ID]:
    depsgraph = current_context().evaluated_depsgraph_get()
    return {not_none(data.original) for data in depsgraph.ids}


def ensure_evaluated(objects: Sequence[Object]) -> None:
    """Bring the objects' animated channels to the current frame."""
    with evaluated(objects):
        pass


def world_matrices(objects: Sequence[Object], *, replay: bool = True) -> Floats:
    """The evaluated world matrices (n, 4, 4)."""
    with evaluated(objects, replay=replay):
        return BulkProperties(objects).matrices("matrix_world")


def parent_spaces(objects: Sequence[Object], bases: Floats) -> tuple[Floats, Floats]:
    """For each object, the matrix that its channels act within, and the one for its location.

    The two differ under a Child Of that passes on only some of the location's components.
    """
    inverses, invertible = inverse(bases[:, :3, :3])
    world = world_matrices(objects, replay=False)
    linear = world[:, :3, :3] @ inverses
    found = affine(linear, world[:, :3, 3] - transform_vectors(linear, bases[:, :3, 3]))
    places = found.copy()

    # Dividing the channels out fails where they flatten the object or are not the last word.
    with temporary_data() as temporary:
        probes = {}
        for i, obj in enumerate(objects):
            inherited = _inherited_location(obj)
            if not invertible[i] or controller_of(obj) or limit_of(obj) or not all(inherited):
                probes[i] = (_probe(temporary, obj, True), _probe(temporary, obj, False), inherited)
        update()
        for i, (constrained, unconstrained, inherited) in probes.items():
            found[i] = places[i] = np.array(constrained.matrix_world)
            own = ~np.array([*inherited, True])
            places[i, own] = np.array(unconstrained.matrix_world)[own]
    return found, places


def _inherited_location(obj: Object) -> list[bool]:
    constraints = child_ofs(obj)
    return [all(getattr(c, f"use_location_{name}") for c in constraints) for name in "xyz"]


def _probe(temporary: list[ID], obj: Object, with_child_ofs: bool) -> Object:
    """An Empty with neutral channels in the object's place in the hierarchy."""
    probe = temporary_object(temporary)
    probe.rotation_mode = obj.rotation_mode  # A partial Child Of filters in this Euler order.
    parents.copy_parent(obj, probe)
    for constraint in child_ofs(obj) if with_child_ofs else ():
        probe.constraints.copy(constraint)
    return probe


def matrices_differ(a: Floats, b: Floats, reach: Floats, noise: float = 1.0) -> Bools:
    """Which world matrices differ by more than float32 evaluation at this distance explains."""
    size, reach = noise * matrix_norm(a[:, :3, :3]), noise * reach
    turned = matrix_norm(a[:, :3, :3] - b[:, :3, :3]) > 1e-5 * size
    return turned | (np.abs(a[:, :3, 3] - b[:, :3, 3]).max(axis=1) > 1e-5 * size + 2e-6 * reach)
