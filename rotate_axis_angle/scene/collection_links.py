"""Which collections new objects go into."""

from collections.abc import Sequence

import bpy
from bpy.types import Collection, Object

from .stubs import current_context


def _all_collections() -> list[Collection]:
    return [*bpy.data.collections, *(scene.collection for scene in bpy.data.scenes)]


def objects_in_collections() -> set[Object]:
    """The objects that are in some collection. The others have been deleted."""
    return {obj for collection in _all_collections() for obj in collection.objects}


def collections_of(objects: Sequence[Object]) -> dict[Object, list[Collection]]:
    """Each object's editable collections, or else the scene's own.

    One pass serves all: `users_collection` searches the whole file for each object.
    """
    found: dict[Object, list[Collection]] = {obj: [] for obj in objects}
    for collection in _all_collections():
        if collection.is_editable and not collection.override_library:
            for obj in collection.objects:
                if obj in found:
                    found[obj].append(collection)
    scene = current_context().scene
    return {obj: collections or [scene.collection] for obj, collections in found.items()}


def link(obj: Object, collections: list[Collection]) -> None:
    """Blender itself puts the copy of a rigid body into the simulation's collection."""
    done = obj.users_collection if obj.rigid_body or obj.rigid_body_constraint else ()
    for collection in collections:
        if collection not in done:
            collection.objects.link(obj)


def collections_for_helper(obj: Object) -> list[Collection]:
    """The collections for a helper of this object, which takes no part in its simulation."""
    scene = current_context().scene
    world = scene.rigidbody_world
    own = collections_of([obj])[obj]
    return [c for c in own if not world or c not in {world.collection, world.constraints}] or own
