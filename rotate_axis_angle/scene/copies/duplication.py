"""Duplicate a set of objects, as Blender's Duplicate does, but without using the selection.

Where one object of the set refers to another, as a parent or a modifier's target, its copy refers
to the other's copy.
"""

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
    """Makes any number of copies of one set of objects, and examines the set only once.

    With `linked`, the copies share their data and their actions with the originals.
    """

    def __init__(self, objects: Sequence[Object], linked: bool, journal: Journal) -> None:
        self._objects = objects
        self._linked = linked
        self._collections = collections_of(objects)

        to_be_copied: set[ID] = set()
        for obj in objects:
            to_be_copied.update(self._data_blocks_to_copy(obj))
            if obj.mode == "EDIT" and not linked:
                obj.update_from_editmode()
        self._pointers = {
            obj: object_pointers.find(obj, to_be_copied, in_data=not linked) for obj in objects
        }
        self.watched = object_pointers.watched_by(self._pointers)
        """The objects whose channels a driver or a constraint within the set reads."""

        self._created: list[ID] = []
        journal.record(lambda: bpy.data.batch_remove(self._created))

    def duplicate(self) -> list[Object]:
        """Return one new copy of each object, in the order of the objects.

        If two of the objects share a mesh or an action, so do their two copies.
        """
        copies: dict[ID, ID] = {}
        new_objects = [self._copy_object(obj, copies) for obj in self._objects]
        if not self._linked:
            for data_block in list(copies.values()):
                animation = getattr(data_block, "animation_data", None)
                if animation is not None:
                    self._copy_action(animation, copies)

        for obj, new_object in zip(self._objects, new_objects, strict=True):
            if obj.parent is not None and obj.parent in copies:
                parents.copy_parent(obj, new_object, untyped(copies[obj.parent]))
            for path, target in self._pointers[obj]:
                object_pointers.redirect(new_object, path, copies[target])
            link(new_object, self._collections[obj])
        return new_objects

    def _copies_data_of(self, obj: Object) -> bool:
        """Return whether a copy gets its own data. The image of an Empty is always shared."""
        return not self._linked and obj.data is not None and obj.type != "EMPTY"

    def _data_blocks_to_copy(self, obj: Object) -> list[ID]:
        """Return the object, and its data and shape keys if a copy gets its own."""
        data_blocks: list[ID] = [obj]
        if self._copies_data_of(obj):
            data = untyped(obj.data)
            data_blocks.append(data)
            if getattr(data, "shape_keys", None) is not None:
                data_blocks.append(data.shape_keys)
        return data_blocks

    def _copy_object(self, obj: Object, copies: dict[ID, ID]) -> Object:
        """Return a copy of the object, and enter all the data-blocks that it got in `copies`."""
        new_object = self._copy_once(obj, copies)
        if self._copies_data_of(obj):
            new_object.data = self._copy_once(untyped(obj.data), copies)
            # Blender has copied the shape keys together with the data.
            originals = self._data_blocks_to_copy(obj)
            copies.update(zip(originals, self._data_blocks_to_copy(new_object), strict=True))
        return new_object

    def _copy_once(self, data_block: _Data, copies: dict[ID, ID]) -> _Data:
        """Return the data-block's copy from `copies`, and make it first if it is not there."""
        if data_block not in copies:
            new = data_block.copy()
            self._created.append(new)
            if new.override_library:
                # The copy of an override would be gone when the file is opened again.
                new.make_local(clear_liboverride=True)
            copies[data_block] = new
        copy: _Data = untyped(copies[data_block])
        return copy

    def _copy_action(self, animation: AnimData, copies: dict[ID, ID]) -> None:
        """Replace the assigned action by its copy."""
        was_in_tweak_mode = animation.use_tweak_mode
        if was_in_tweak_mode:  # Blender does not assign actions in the NLA's Tweak Mode.
            animation.use_tweak_mode = False
        if animation.action:
            compat.swap_action(animation, self._copy_once(animation.action, copies))
        if was_in_tweak_mode:
            animation.use_tweak_mode = True
