"""Copies of some objects that point at each other as those do, as Blender's Duplicate makes."""

from collections.abc import Sequence
from typing import TypeVar

import bpy
from bpy.types import ID, AnimData, Object

from .. import compat
from ..collection_links import collections_of, link
from ..journal import Journal
from ..stubs import untyped
from ..transforms import parents
from . import object_pointers

_Data = TypeVar("_Data", bound=ID)


class Duplicator:
    """Looks at the sources once, and then makes any number of sets of copies."""

    def __init__(self, objects: Sequence[Object], linked: bool, journal: Journal) -> None:
        self._objects, self._linked = objects, linked
        self._homes = collections_of(objects)
        copied = {part for obj in objects for part in self._parts(obj)}
        self._routes = {obj: object_pointers.find(obj, copied, not linked) for obj in objects}
        self.watched = object_pointers.watched_by(self._routes)
        """The sources whose channels another one reads."""
        for obj in objects:
            if obj.mode == "EDIT" and not linked:
                obj.update_from_editmode()
        self._created: list[ID] = []
        journal.record(lambda: bpy.data.batch_remove(self._created))

    def _parts(self, obj: Object) -> list[ID]:
        """What a copy of the object has of its own. An Empty's picture is not its data."""
        if self._linked or obj.data is None or obj.type == "EMPTY":
            return [obj]
        return [obj, obj.data, *filter(None, [getattr(obj.data, "shape_keys", None)])]

    def duplicate(self) -> list[Object]:
        """One copy of each. What the objects share, their full copies share among themselves."""
        made: dict[ID, ID] = {}
        twins = [self._copy(obj, made) for obj in self._objects]
        for obj, twin in zip(self._objects, twins, strict=True):
            if len(self._parts(obj)) > 1:
                twin.data = self._copy(untyped(obj.data), made)
            for part, copy in zip(self._parts(obj), self._parts(twin), strict=True):
                made[part] = copy
        for copy in () if self._linked else list(made.values()):
            if animation := getattr(copy, "animation_data", None):
                self._copy_action(animation, made)

        for obj, twin in zip(self._objects, twins, strict=True):
            if obj.parent and obj.parent in made:
                parents.copy_parent(obj, twin, untyped(made[obj.parent]))
            for route, target in self._routes[obj]:
                object_pointers.redirect(twin, route, made[target])
            link(twin, self._homes[obj])
        return twins

    def _copy(self, data: _Data, made: dict[ID, ID]) -> _Data:
        if data not in made:
            made[data] = data.copy()
            self._created.append(made[data])
            if made[data].override_library:  # A stray override would be gone after a reload.
                made[data].make_local(clear_liboverride=True)
        copy: _Data = untyped(made[data])
        return copy

    def _copy_action(self, animation: AnimData, made: dict[ID, ID]) -> None:
        tweaked = animation.use_tweak_mode
        if tweaked:  # Actions cannot be assigned meanwhile.
            animation.use_tweak_mode = False
        if animation.action:
            compat.swap_action(animation, self._copy(animation.action, made))
        if tweaked:
            animation.use_tweak_mode = True
