"""Which data-blocks use which others, as Blender itself records it."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

import bpy
from bpy.types import ID, FCurve, NodesModifier, Object, Scene, bpy_struct

from .. import compat
from ..stubs import untyped

_Links = Mapping[ID, Iterable[ID]]

_SCENE_SOCKETS = {"NodeSocketObject", "NodeSocketCollection"}

_pointer_names: dict[str, list[str]] = {}
"""For each type of struct, the names of its pointer properties."""


class References:
    """A snapshot of the references between all data-blocks of the file."""

    def __init__(self) -> None:
        self._users: _Links = untyped(bpy.data).user_map()

    def dependents(self, data: Iterable[ID]) -> set[ID]:
        """Return these data-blocks, and all that use them directly or indirectly."""
        return _reachable(data, self._users)

    def dependencies(self, data: Iterable[ID]) -> set[ID]:
        """Return these data-blocks, and all that they use directly or indirectly."""
        return _reachable(data, self._used)

    def objects_used_by(self, start: ID) -> set[Object]:
        """Return the objects that it uses itself, or through its data, nodes and collections."""
        found = _reachable(self._used.get(start, ()), self._used, stop_at=Object)
        return {data for data in found if isinstance(data, Object)}

    @cached_property
    def _used(self) -> _Links:
        used: dict[ID, list[ID]] = {}
        for data, users in self._users.items():
            for user in users:
                used.setdefault(user, []).append(data)
        return used


def _reachable(start: Iterable[ID], links: _Links, stop_at: type[ID] = Scene) -> set[ID]:
    """Follow the links. A scene uses everything in it, so the search never goes through one."""
    found = set(start)
    waiting = list(found)
    while waiting:
        data = waiting.pop()
        if not isinstance(data, (Scene, stop_at)):
            new = set(links.get(data, ())) - found
            found |= new
            waiting += new
    return found


def pointers_of(struct: bpy_struct) -> Iterator[ID]:
    """Yield the data-blocks that a modifier, a constraint or an object's data points at.

    For Geometry Nodes, that includes the objects and collections in the modifier's inputs.
    """
    for name in _pointer_names_of(struct):
        value = getattr(struct, name)
        if isinstance(value, ID):
            yield value
    if isinstance(struct, NodesModifier) and struct.node_group:
        for item in untyped(struct.node_group.interface).items_tree:
            if getattr(item, "socket_type", "") in _SCENE_SOCKETS and item.in_out == "INPUT":
                value = compat.node_input(struct, item.identifier)
                if isinstance(value, ID):
                    yield value


def _pointer_names_of(struct: bpy_struct) -> list[str]:
    type_name = type(struct).__name__
    if type_name not in _pointer_names:
        properties = untyped(struct).bl_rna.properties
        names = [each.identifier for each in properties if each.type == "POINTER"]
        _pointer_names[type_name] = [name for name in names if name != "rna_type"]
    return _pointer_names[type_name]


def data_read_by(driver: FCurve) -> list[ID]:
    """Return the data-blocks that a driver's variables read."""
    variables = untyped(driver.driver).variables
    return [target.id for variable in variables for target in variable.targets if target.id]
