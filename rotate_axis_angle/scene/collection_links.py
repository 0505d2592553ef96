"""Which collections new objects go into."""

from collections.abc import Sequence

import bpy
from bpy.types import Collection, Object

from .stubs import current_context


def _all_collections() -> list[Collection]:
    """Return every collection in the file, including each scene's own Scene Collection."""
    return [*bpy.data.collections, *(scene.collection for scene in bpy.data.scenes)]


def objects_in_collections() -> set[Object]:
    """Return the objects that are in some collection. The user has deleted all others."""
    objects: set[Object] = set()
    for collection in _all_collections():
        objects.update(collection.objects)
    return objects


def collections_of(objects: Sequence[Object]) -> dict[Object, list[Collection]]:
    """Return the editable collections of each object, or the Scene Collection if it has none.

    This goes through the file once, whereas `users_collection` searches it again for each object.
    """
    found: dict[Object, list[Collection]] = {obj: [] for obj in objects}
    for collection in _all_collections():
        if collection.is_editable and not collection.override_library:
            for obj in collection.objects:
                if obj in found:
                    found[obj].append(collection)
    for collections in found.values():
        if not collections:
            collections.append(current_context().scene.collection)
    return found


def link(obj: Object, collections: list[Collection]) -> None:
    """Link a new object to those of the collections that it is not in yet."""
    already_linked: Sequence[Collection] = ()
    if obj.rigid_body or obj.rigid_body_constraint:
        # Blender itself puts the copy of a rigid body into the simulation's collection.
        already_linked = obj.users_collection
    for collection in collections:
        if collection not in already_linked:
            collection.objects.link(obj)


def collections_for_helper(obj: Object) -> list[Collection]:
    """Return the collections for an Empty that belongs with the object, such as its hinge."""
    return collections_for_helpers([obj])[obj]


def collections_for_helpers(objects: Sequence[Object]) -> dict[Object, list[Collection]]:
    """Return, for each object, the collections for an Empty that belongs with it.

    They are the object's own. Those of the rigid body simulation are left out, if it has others.
    """
    found = collections_of(objects)
    world = current_context().scene.rigidbody_world
    if world is None:
        return found
    simulated = {world.collection, world.constraints}
    for obj, collections in found.items():
        found[obj] = [each for each in collections if each not in simulated] or collections
    return found
