"""Grease Pencil: the drawings of Blender 4.3 and later, and the strokes of 4.2.

Each keyframe of each layer is a set of points, in the layer's space. No one release has the types
of both, so they go unannotated.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from bpy.types import ID, Object, bpy_struct
from mathutils import Matrix

from ...core.vectors import Bools, Floats, Ints, Singles
from ..arrays import read_array, write_array
from ..journal import Journal
from ..stubs import current_context, untyped
from .attribute_points import CurvePoints
from .base import Geometry, PointSet, chains
from .local_rotation import LocalRotation

Keyframes = Sequence[bpy_struct]


class Drawing(CurvePoints):
    noun = "Grease Pencil"
    has_layers = True

    def __init__(self, obj: Object, layer: bpy_struct, keyframes: Keyframes) -> None:
        """Several keyframes can show one drawing."""
        super().__init__(obj)
        self.layer, self.keyframes = untyped(layer), keyframes
        self.drawing = untyped(keyframes[0]).drawing

    @classmethod
    def of(cls, obj: Object) -> list[Geometry]:
        found: dict[int, tuple[bpy_struct, list[bpy_struct]]] = {}
        for layer, frame in _keyframes(obj.data):
            if frame.drawing:
                found.setdefault(frame.drawing.as_pointer(), (layer, []))[1].append(frame)
        return [cls(obj, layer, frames) for layer, frames in found.values()]

    def space(self, world: Floats) -> Floats:
        layer = self.layer
        if layer.parent:
            world = _parent_matrix(layer) @ np.array(layer.matrix_parent_inverse)
        return world @ np.array(layer.matrix_local, np.float64)

    def attributes(self) -> Any:
        return self.drawing.attributes

    def offsets(self) -> object:
        return self.drawing.curve_offsets

    def refresh(self) -> None:
        self.drawing.tag_positions_changed()
        self.data.update_tag()

    def has_selection(self) -> bool:
        return self._is_editable() and super().has_selection()

    def selected(self) -> Bools:
        flags = super().selected()
        if not (len(flags) and self._is_editable()):
            return np.zeros_like(flags)
        frozen = np.isin(self.values("material_index", 0), _frozen_materials(self.obj))
        return flags & ~np.resize(frozen, len(flags))

    def _is_editable(self) -> bool:
        node = self.layer
        while node and not (node.hide or node.lock):
            node = node.parent_group
        several = untyped(current_context().tool_settings).use_grease_pencil_multi_frame_editing
        shown = self.layer.get_frame_at(current_context().scene.frame_current)
        return not node and any(
            frame == shown or (several and frame.select) for frame in untyped(self.keyframes)
        )


class LegacyStrokes(PointSet):
    noun = "Grease Pencil"
    has_layers = True

    def __init__(self, obj: Object, layer: bpy_struct, keyframe: bpy_struct) -> None:
        super().__init__(obj)
        self.layer, self.keyframe = untyped(layer), untyped(keyframe)

    @classmethod
    def of(cls, obj: Object) -> list[Geometry]:
        return [cls(obj, layer, frame) for layer, frame in _keyframes(obj.data) if frame.strokes]

    @classmethod
    def copy_data(cls, obj: Object) -> ID:
        """Blender applies the layers' transforms to a copy's points, and keeps them as well."""
        copy = super().copy_data(obj)
        for (_, source), (_, target) in zip(_keyframes(obj.data), _keyframes(copy), strict=True):
            for stroke, twin in zip(source.strokes, target.strokes, strict=True):
                write_array(twin.points, "co", read_array(stroke.points, "co", np.float32, 3))
        return copy

    def space(self, world: Floats) -> Floats:
        layer = self.layer
        # Its own `matrix_layer` is stale while the object is disabled.
        local = Matrix.LocRotScale(layer.location, layer.rotation, layer.scale)
        own: Floats = world @ np.array(local)
        if layer.parent:
            own = (
                own @ np.linalg.pinv(world) @ _parent_matrix(layer) @ np.array(layer.matrix_inverse)
            )
        return own

    def positions(self) -> Singles:
        return np.concatenate(
            [read_array(s.points, "co", np.float32, 3) for s in self.keyframe.strokes]
        )

    def has_selection(self) -> bool:
        return self._is_editable() and super().has_selection()

    def selected(self) -> Bools:
        frozen, editable = _frozen_materials(self.obj), self._is_editable()
        return np.concatenate(
            [
                read_array(s.points, "select", bool) & (editable and s.material_index not in frozen)
                for s in self.keyframe.strokes
            ]
        )

    def edges(self) -> Ints:
        return chains(self._sizes(), read_array(self.keyframe.strokes, "use_cyclic", bool))

    def move(self, turn: LocalRotation, journal: Journal) -> None:
        old = self.positions()
        new = turn.moved(old)
        journal.record(lambda: self._store(old))
        self._store(new)

    def _store(self, points: Singles) -> None:
        runs = np.split(points, np.cumsum(self._sizes())[:-1])
        for stroke, run in zip(self.keyframe.strokes, runs, strict=True):
            write_array(stroke.points, "co", run)
            stroke.points.update()
        self.data.update_tag()

    def _sizes(self) -> Ints:
        return np.array([len(stroke.points) for stroke in self.keyframe.strokes], np.intp)

    def _is_editable(self) -> bool:
        layer, frame = self.layer, self.keyframe
        shown = frame == layer.active_frame or (self.data.use_multiedit and frame.select)
        return bool(shown and not (layer.hide or layer.lock))


def _keyframes(data: ID | None) -> Iterator[tuple[Any, Any]]:
    return ((layer, frame) for layer in untyped(data).layers for frame in layer.frames)


def _parent_matrix(layer: bpy_struct) -> Floats:
    parent, name = untyped(layer).parent, untyped(layer).parent_bone
    bone = parent.pose and parent.pose.bones.get(name)
    matrix: Floats = np.array(parent.matrix_world, np.float64)
    return matrix @ np.array(bone.matrix) if bone else matrix


def _frozen_materials(obj: Object) -> list[int]:
    """The slots whose strokes are hidden or locked."""
    styles = [slot.material and slot.material.grease_pencil for slot in obj.material_slots]
    return [i for i, style in enumerate(untyped(styles)) if style and (style.hide or style.lock)]
