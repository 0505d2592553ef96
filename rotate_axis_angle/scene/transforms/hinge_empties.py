"""Make the Empties that hinges consist of."""

import bpy
from bpy.types import Collection, Object

from .. import collection_links
from ..journal import Journal
from ..stubs import untyped

_MOUNT_SIZE = 0.25
"""How large a mount is displayed, compared with its hinge."""


def new_hinge(name: str, size: float, collections: list[Collection], journal: Journal) -> Object:
    """Return a new Empty with the look and the locks by which `hinges.is_hinge` knows a hinge."""
    hinge = new_empty(name, size, collections, journal)
    hinge.empty_display_type = "SINGLE_ARROW"
    hinge.show_in_front = True
    hinge.lock_rotation = untyped((True, True, False))
    return hinge


def new_empty(name: str, size: float, collections: list[Collection], journal: Journal) -> Object:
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
