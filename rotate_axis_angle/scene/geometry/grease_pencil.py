"""Grease Pencil in Blender 4.3 and later.

Each drawing is one set of points, in the space of its layer. The types of layers and keyframes have
other names in each release, so they are not annotated.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from bpy.types import ID, Object, bpy_struct

from ...core.vectors import Bools, Floats
from ..journal import Journal
from ..stubs import current_context, untyped
from .attribute_points import CurvePoints
from .base import Geometry


class Drawing(CurvePoints):
    """The strokes of one drawing, which one or more keyframes of a layer show."""

    noun = "Grease Pencil"
    has_layers = True

    def __init__(self, obj: Object, layer: bpy_struct, keyframe: bpy_struct) -> None:
        super().__init__(obj)
        self.layer = untyped(layer)
        self.drawing = untyped(keyframe).drawing
        self.keyframes = [untyped(keyframe)]
        """All the keyframes that show this drawing."""

    @classmethod
    def parts_of(cls, obj: Object) -> Sequence[Geometry]:
        drawings: dict[int, Drawing] = {}
        for layer, keyframe in all_keyframes(obj.data):
            if not keyframe.drawing:
                continue
            address = keyframe.drawing.as_pointer()
            if address in drawings:
                drawings[address].keyframes.append(keyframe)
            else:
                drawings[address] = cls(obj, layer, keyframe)
        return list(drawings.values())

    @classmethod
    def auto_key(cls, obj: Object, journal: Journal) -> None:
        """Copy each editable layer's drawing to the current frame, as Blender's Rotate does."""
        frame = current_context().scene.frame_current
        for layer in untyped(obj.data).layers:
            shown = layer.get_frame_at(frame)
            if shown and shown.frame_number != frame and _is_layer_editable(layer):
                _copy_keyframe(layer, shown.frame_number, frame, journal)

    def space(self, world: Floats) -> Floats:
        layer = self.layer
        if layer.parent:
            world = layer_parent_matrix(layer) @ np.array(layer.matrix_parent_inverse)
        return world @ np.array(layer.matrix_local, np.float64)

    def attributes(self) -> Any:
        return self.drawing.attributes

    def curve_offsets(self) -> object:
        return self.drawing.curve_offsets

    def refresh(self) -> None:
        self.drawing.tag_positions_changed()
        self.data.update_tag()

    def has_selection(self) -> bool:
        return self._is_editable() and super().has_selection()

    def selected(self) -> Bools:
        selected = super().selected()
        if len(selected) == 0 or not self._is_editable():
            return np.zeros_like(selected)
        materials = self.point_values("material_index", default=0)
        is_protected = np.isin(materials, protected_material_slots(self.obj))
        # `resize` repeats the points' values for the left and the right handles.
        return selected & ~np.resize(is_protected, len(selected))

    def _is_editable(self) -> bool:
        """Return whether Edit Mode can change this drawing at the current frame."""
        if not _is_layer_editable(self.layer):
            return False
        context = current_context()
        if self.layer.get_frame_at(context.scene.frame_current) in self.keyframes:
            return True
        is_multiframe = untyped(context.scene.tool_settings).use_grease_pencil_multi_frame_editing
        return is_multiframe and any(keyframe.select for keyframe in self.keyframes)


def _is_layer_editable(layer: bpy_struct) -> bool:
    """Return whether the layer and all the groups that contain it are visible and unlocked."""
    node = untyped(layer)
    while node:
        if node.hide or node.lock:
            return False
        node = node.parent_group
    return True


def _copy_keyframe(layer: bpy_struct, from_frame: int, to_frame: int, journal: Journal) -> None:
    keyframes = untyped(layer).frames
    keyframes.copy(from_frame, to_frame)
    journal.record(lambda: keyframes.remove(to_frame))


def all_keyframes(data: ID | None) -> Iterator[tuple[Any, Any]]:
    """Yield each layer together with each of its keyframes."""
    for layer in untyped(data).layers:
        for keyframe in layer.frames:
            yield layer, keyframe


def layer_parent_matrix(layer: bpy_struct) -> Floats:
    """Return the world matrix of the object or bone that the layer is parented to."""
    parent = untyped(layer).parent
    matrix: Floats = np.array(parent.matrix_world, np.float64)
    bone = parent.pose and parent.pose.bones.get(untyped(layer).parent_bone)
    if bone:
        matrix = matrix @ np.array(bone.matrix)
    return matrix


def protected_material_slots(obj: Object) -> list[int]:
    """Return the indices of the material slots whose strokes are hidden or locked."""
    indices = []
    for index, slot in enumerate(obj.material_slots):
        style = untyped(slot.material and slot.material.grease_pencil)
        if style and (style.hide or style.lock):
            indices.append(index)
    return indices
