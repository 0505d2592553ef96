"""Make the Empties that hinges consist of, and the *scale Empties* that keep shear out of exports.

`actions.remove_shear` explains what a scale Empty does. It is recognized by its locks and its look.
"""

from collections.abc import Iterable, Sequence

import bpy
from bpy.types import Collection, Object, Scene

from .. import collection_links
from ..journal import Journal
from ..stubs import untyped

_MOUNT_SIZE = 0.25
"""How large a mount is displayed, compared with its hinge."""

_SCALE_EMPTY_SIZE = 0.01
"""A scale Empty is of no interest in the viewport, so it is displayed as a small cube."""


def new_hinge(name: str, size: float, collections: list[Collection], journal: Journal) -> Object:
    """Return a new Empty with the look and the locks by which `hinges.is_hinge` knows a hinge."""
    hinge = _new_empty(name, size, collections, journal)
    hinge.empty_display_type = "SINGLE_ARROW"
    hinge.show_in_front = True
    hinge.lock_rotation = untyped((True, True, False))
    return hinge


def new_scale_empty(name: str, collections: list[Collection], journal: Journal) -> Object:
    """Return a new Empty that is meant to hold an uneven scale in its parent inverse."""
    empty = _new_empty(name, _SCALE_EMPTY_SIZE, collections, journal)
    empty.empty_display_type = "CUBE"
    return empty


def scale_empties_between(objects: Sequence[Object]) -> dict[Object, Object]:
    """Return the scale Empties that link some of the objects to others, each with the lower one."""
    given = set(objects)
    found = {}
    for obj in objects:
        empties = []
        ancestor = obj.parent
        while ancestor and ancestor not in given and is_scale_empty(ancestor):
            empties.append(ancestor)
            ancestor = ancestor.parent
        if ancestor in given:
            found.update(dict.fromkeys(empties, obj))
    return found


def top_scale_empty(obj: Object) -> Object:
    """Return the scale Empty that has taken over the object's parent, or else the object."""
    while obj.parent and is_scale_empty(obj.parent):
        obj = obj.parent
    return obj


def remove_unused_scale_empties(objects: Iterable[Object]) -> None:
    """Delete the scale Empties among the objects that nothing uses. No journal can undo this."""
    for obj in objects:
        if is_scale_empty(obj) and obj.is_editable and not obj.override_library:
            users = bpy.data.user_map(subset=[obj])[obj]
            if all(isinstance(user, Collection | Scene) for user in users):
                bpy.data.objects.remove(obj)


def is_scale_empty(obj: Object) -> bool:
    """Return whether the object has the look and the locks that `new_scale_empty` gives."""
    if obj.type != "EMPTY" or obj.empty_display_type != "CUBE":
        return False
    return all(untyped(obj.lock_rotation)) and all(untyped(obj.lock_scale))


def _new_empty(name: str, size: float, collections: list[Collection], journal: Journal) -> Object:
    """Return a new Empty of this display size, with all its channels locked."""
    empty = bpy.data.objects.new(name, None)
    journal.record(lambda: bpy.data.objects.remove(empty))
    collection_links.link(empty, collections)
    empty.empty_display_size = size
    empty.lock_location = empty.lock_rotation = empty.lock_scale = untyped((True, True, True))
    return empty


def make_mount(hinge: Object) -> None:
    """Change a new hinge into a mount, which holds another hinge in place."""
    hinge.name = "Hinge Mount"
    hinge.empty_display_type = "PLAIN_AXES"
    hinge.empty_display_size *= _MOUNT_SIZE
    hinge.lock_rotation = untyped((True, True, True))
