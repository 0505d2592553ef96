"""Geometry that is held in attributes: point clouds, hair curves and Grease Pencil drawings."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Curves, PointCloud
from numpy.typing import NDArray

from ...core.vectors import Bools, Ints, Singles
from ..arrays import read_array, write_array
from ..journal import Journal
from ..stubs import current_context, untyped
from ..transforms import evaluation
from .base import PointSet, chains
from .local_rotation import LocalRotation

_SELECTIONS = {
    "position": ".selection",
    "handle_left": ".selection_handle_left",
    "handle_right": ".selection_handle_right",
}
_BEZIER = 2

TURNED_ATTRIBUTES = frozenset({*_SELECTIONS, "custom_normal"})


class CloudPoints(PointSet):
    """The points, and after them any left and right handles."""

    data: PointCloud | Curves
    noun = "point cloud"

    def attributes(self) -> Any:
        return self.data.attributes

    def sizes(self) -> Ints:
        """The number of points in each curve."""
        return np.empty(0, np.intp)

    def refresh(self) -> None:
        if not hasattr(self.data, "resize"):
            # In 4.x the old bounds are kept until an operator moves the points, if only by nothing.
            with evaluation.temporary_data() as temporary:
                twin = evaluation.temporary_object(temporary, untyped(self.data))
                twin.location = current_context().scene.cursor.location
                evaluation.update()
                with current_context().temp_override(
                    selected_editable_objects=[twin], edit_object=None
                ):
                    bpy.ops.object.origin_set(type="ORIGIN_CURSOR")
        self.data.update_tag()

    def positions(self) -> Singles:
        parts = [self._vectors(name) for name in self._position_names()]
        return np.concatenate(parts) if parts else np.empty((0, 3), np.float32)

    def selected(self) -> Bools:
        if not (names := self._position_names()):
            return np.empty(0, bool)
        points = self.values(".selection", True) > 0  # Blender omits it if all are selected.
        handles = [
            (points | (self.values(_SELECTIONS[name], False) > 0))
            & (self.values("curve_type", 0) == _BEZIER)
            for name in names[1:]
        ]
        return np.concatenate([points, *handles])

    def move(self, turn: LocalRotation, journal: Journal) -> None:
        if not (names := self._position_names()):
            return
        journal.record(self.refresh)
        turned = np.split(turn.moved(self.positions()), len(names))
        for name, vectors in zip(names, turned, strict=True):
            self._rewrite(name, vectors, journal)
        if self._has_vectors("custom_normal"):
            normals = self._vectors("custom_normal")
            chosen = turn.among(len(normals))[: len(normals)]
            normals[chosen] = turn.normals(normals[chosen])
            self._rewrite("custom_normal", normals, journal)
        self.refresh()

    def values(self, name: str, default: bool | int) -> NDArray[Any]:
        """A number for each point, from an attribute of the points or of their curves."""
        attribute = self.attributes().get(name)
        if attribute is None:
            return np.full(len(self.attributes()["position"].data), default)
        dtype = {"BOOLEAN": bool, "FLOAT": np.float32}.get(attribute.data_type, np.int32)
        values: NDArray[Any] = read_array(attribute.data, "value", dtype)
        return np.repeat(values, self.sizes()) if attribute.domain == "CURVE" else values

    def _position_names(self) -> list[str]:
        return [name for name in _SELECTIONS if self._has_vectors(name)]

    def _has_vectors(self, name: str) -> bool:
        found = self.attributes().get(name)
        is_vector = found and (found.data_type, found.domain) == ("FLOAT_VECTOR", "POINT")
        return bool(is_vector and len(found.data))

    def _vectors(self, name: str) -> Singles:
        vectors: Singles = read_array(self.attributes()[name].data, "vector", np.float32, 3)
        return vectors

    def _rewrite(self, name: str, new: Singles, journal: Journal) -> None:
        # Blender moves an array that it shares with an evaluated copy, so it is looked up anew.
        old = self._vectors(name)
        journal.record(lambda: write_array(self.attributes()[name].data, "vector", old))
        write_array(self.attributes()[name].data, "vector", new)


class CurvePoints(CloudPoints):
    noun = "curves data"

    def refresh(self) -> None:
        untyped(self.data).add_curves([])  # In 4.x nothing else drops the cached shape and bounds.
        self.data.update_tag()

    def offsets(self) -> object:
        """Where each curve starts, and the last one ends."""
        return untyped(self.data).curve_offset_data

    def sizes(self) -> Ints:
        offsets: Ints = read_array(self.offsets(), "value", np.int32)
        return np.diff(offsets)

    def edges(self) -> Ints:
        if not (names := self._position_names()):
            return super().edges()
        sizes = self.sizes()
        points = np.arange(sizes.sum())
        along = chains(sizes, self.values("cyclic", False)[np.cumsum(sizes) - 1])
        arms = [np.stack([points, points + i * len(points)], -1) for i in range(1, len(names))]
        return np.concatenate([along, *arms])
