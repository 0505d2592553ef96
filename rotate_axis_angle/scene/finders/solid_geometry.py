"""The solid geometry that objects show, with their modifiers and instances, in world space."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from bpy.types import Depsgraph, Object

from ...core.checks import RotationError
from ..stubs import current_context, not_none, untyped
from ..transforms import evaluation
from .evaluated_mesh import TYPES_WITH_MESH, Triangles, triangles_of


def is_see_through(obj: Object) -> bool:
    """Return whether the object is displayed as wire or bounds, as a Boolean's cutter is."""
    return obj.display_type in {"WIRE", "BOUNDS"}


def is_solid(obj: Object) -> bool:
    """Return whether the object is visible in the view layer, and is not see-through."""
    return obj.visible_get() and not is_see_through(obj)


def world_triangles(objects: Sequence[Object]) -> dict[Object, Triangles]:
    """Return each object's evaluated faces and loose edges, joined with those of its instances.

    An object in `objects` counts even if it is hidden or see-through, so filter with `is_solid`
    those that the user did not choose. What it instances counts only if that is solid.
    """
    pieces: dict[Object, list[Triangles]] = {obj: [] for obj in objects}
    with evaluation.evaluated(objects, geometry=True):
        hidden = [obj for obj in pieces if not obj.visible_get()]
        owners = {obj: obj for obj in pieces if obj.visible_get()}
        with _visible_copies([obj for obj in hidden if _needs_visible_copy(obj)]) as copies:
            depsgraph = current_context().evaluated_depsgraph_get()
            for obj in hidden:
                if _is_read_directly(obj):
                    evaluated = obj.evaluated_get(depsgraph)
                    pieces[obj].append(_in_world(obj, triangles_of(evaluated), evaluated))
            for obj, mesh in _displayed_meshes(depsgraph, owners | copies):
                pieces[obj].append(mesh)
    return {obj: Triangles.joined(meshes) for obj, meshes in pieces.items()}


def _displayed_meshes(
    depsgraph: Depsgraph, owners: dict[Object, Object]
) -> Iterator[tuple[Object, Triangles]]:
    """Yield each solid mesh that a key of `owners` displays, with that key's value."""
    meshes: dict[int, Triangles] = {}
    for entry in depsgraph.object_instances:
        shown = not_none(entry.object)
        displayer = untyped(entry.parent or shown).original
        if displayer not in owners or shown.type not in TYPES_WITH_MESH or not entry.show_self:
            continue
        owner = owners[displayer]
        if entry.is_instance:
            source = untyped(entry.instance_object).original
            if source != displayer and is_see_through(source):
                continue
        elif displayer != owner and _is_read_directly(owner):
            continue

        if shown.type == "MESH":
            key = not_none(shown.data).as_pointer()
            if key not in meshes:
                meshes[key] = triangles_of(shown)
            yield owner, _in_world(owner, meshes[key], entry)
        elif shown.type != "META":
            # A curve, a surface or a text that has faces comes a second time, as a mesh.
            mesh = triangles_of(shown)
            if not len(mesh.triangles):
                yield owner, _in_world(owner, mesh, entry)


def _in_world(owner: Object, mesh: Triangles, instance: object) -> Triangles:
    """Return the mesh under the world matrix of an evaluated object or an instance."""
    world = np.array(untyped(instance).matrix_world, np.float64)
    if not np.isfinite(world).all():
        raise RotationError(f'The transform of "{owner.name}" is NaN or infinite; repair it')
    return mesh.transformed(world)


def _is_read_directly(hidden: Object) -> bool:
    """Return whether a hidden object's own mesh is read from it, and not from a visible copy.

    A copy would lose a mesh's simulation cache, and would add to the family of a metaball.
    """
    return hidden.type in {"MESH", "META"}


def _needs_visible_copy(hidden: Object) -> bool:
    if hidden.type == "META":
        return False
    if hidden.is_instancer or any(modifier.type == "NODES" for modifier in hidden.modifiers):
        return True
    return hidden.type in TYPES_WITH_MESH and not _is_read_directly(hidden)


@contextmanager
def _visible_copies(hidden: Sequence[Object]) -> Iterator[dict[Object, Object]]:
    """Yield temporary visible copies, each with its original.

    Blender lists no instances for an object that is hidden.
    """
    with evaluation.temporary_data() as temporary:
        copies = {}
        for obj in hidden:
            copy = obj.copy()
            temporary.append(copy)
            copy.animation_data_clear()  # Its channels already have their current values.
            copy.hide_viewport = False
            current_context().scene.collection.objects.link(copy)
            copies[copy] = obj
        yield copies
