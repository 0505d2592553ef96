"""Grease Pencil in Blender 4.2, where each keyframe holds a list of strokes."""

from collections.abc import Sequence

import bpy
import numpy as np
from bpy.types import ID, Object, bpy_struct
from mathutils import Matrix

from ...core.vectors import Bools, Floats, Ints, Singles
from ..arrays import read_array, write_array
from ..journal import Journal
from ..stubs import current_context, untyped
from .base import Geometry, PointSet
from .grease_pencil import all_keyframes, layer_parent_matrix, protected_material_slots
from .islands import chain_edges
from .local_rotation import LocalRotation


class LegacyStrokes(PointSet):
    """The strokes of one keyframe, in the space of its layer."""

    noun = "Grease Pencil"
    has_layers = True

    def __init__(self, obj: Object, layer: bpy_struct, keyframe: bpy_struct) -> None:
        super().__init__(obj)
        self.layer = untyped(layer)
        self.keyframe = untyped(keyframe)

    @classmethod
    def parts_of(cls, obj: Object) -> Sequence[Geometry]:
        keyframes = all_keyframes(obj.data)
        return [cls(obj, layer, keyframe) for layer, keyframe in keyframes if keyframe.strokes]

    @classmethod
    def copy_data(cls, obj: Object) -> ID:
        copy = super().copy_data(obj)
        # Blender applies the layers' transforms to the points of a copy, but also keeps the
        # transforms. So the points are set back to those of the original.
        pairs = zip(all_keyframes(obj.data), all_keyframes(copy), strict=True)
        for (_, keyframe), (_, copied_keyframe) in pairs:
            for stroke, copied in zip(keyframe.strokes, copied_keyframe.strokes, strict=True):
                write_array(copied.points, "co", read_array(stroke.points, "co", np.float32, 3))
        return copy

    @classmethod
    def auto_key(cls, obj: Object, journal: Journal) -> None:
        """Copy each editable layer's strokes to the current frame, as Blender's Rotate does."""
        data = untyped(obj.data)
        if data.use_multiedit:  # Blender 4.2 adds no keyframes during multiframe editing.
            return
        frame = current_context().scene.frame_current
        for layer in data.layers:
            has_keyframe = any(keyframe.frame_number == frame for keyframe in layer.frames)
            if layer.active_frame and not has_keyframe and _is_layer_editable(layer):
                _duplicate_active_keyframe(obj, layer, journal)

    def space(self, world: Floats) -> Floats:
        layer = self.layer
        # The layer's own `matrix_layer` is out of date while the object is disabled.
        layer_matrix = Matrix.LocRotScale(layer.location, layer.rotation, layer.scale)
        space: Floats = world @ np.array(layer_matrix)
        if layer.parent:
            parent_space = layer_parent_matrix(layer) @ np.array(layer.matrix_inverse)
            space = space @ np.linalg.pinv(world) @ parent_space
        return space

    def positions(self) -> Singles:
        strokes = self.keyframe.strokes
        return np.concatenate([read_array(each.points, "co", np.float32, 3) for each in strokes])

    def has_selection(self) -> bool:
        return self._is_editable() and super().has_selection()

    def selected(self) -> Bools:
        is_editable = self._is_editable()
        protected_slots = protected_material_slots(self.obj)
        selections = []
        for stroke in self.keyframe.strokes:
            if is_editable and stroke.material_index not in protected_slots:
                selections.append(read_array(stroke.points, "select", bool))
            else:
                selections.append(np.zeros(len(stroke.points), bool))
        return np.concatenate(selections)

    def edges(self) -> Ints:
        cyclic = read_array(self.keyframe.strokes, "use_cyclic", bool)
        return chain_edges(self._stroke_sizes(), cyclic)

    def rotate_points(self, rotation: LocalRotation, journal: Journal) -> None:
        old = self.positions()
        new = rotation.apply(old)
        journal.record(lambda: self._write(old))
        self._write(new)

    def _write(self, positions: Singles) -> None:
        per_stroke = np.split(positions, np.cumsum(self._stroke_sizes(), dtype=np.intp)[:-1])
        for stroke, points in zip(self.keyframe.strokes, per_stroke, strict=True):
            write_array(stroke.points, "co", points)
            stroke.points.update()
        self.data.update_tag()

    def _stroke_sizes(self) -> Ints:
        return np.array([len(stroke.points) for stroke in self.keyframe.strokes], np.intp)

    def _is_editable(self) -> bool:
        """Return whether Edit Mode can change this keyframe at the current frame."""
        is_shown = self.keyframe == self.layer.active_frame
        is_in_multiframe = self.data.use_multiedit and self.keyframe.select
        return _is_layer_editable(self.layer) and bool(is_shown or is_in_multiframe)


def _is_layer_editable(layer: bpy_struct) -> bool:
    return not (untyped(layer).hide or untyped(layer).lock)


def _duplicate_active_keyframe(obj: Object, layer: bpy_struct, journal: Journal) -> None:
    """Copy the keyframe that the layer shows to the current frame.

    This takes an operator, because `frames.copy` appends to a list that must stay sorted by frame.
    """
    data = untyped(obj.data)
    active_layer = data.layers.active
    data.layers.active = layer
    with current_context().temp_override(active_object=obj, object=obj):
        untyped(bpy.ops).gpencil.frame_duplicate(mode="ACTIVE")
    data.layers.active = active_layer

    copy = untyped(layer).active_frame
    journal.record(data.update_tag)
    journal.record(lambda: untyped(layer).frames.remove(copy))
