"""Geometry that is stored in attributes: point clouds, hair curves and Grease Pencil drawings."""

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
from .base import PointSet
from .islands import chain_edges
from .local_rotation import LocalRotation

_SELECTION_ATTRIBUTES = {
    "position": ".selection",
    "handle_left": ".selection_handle_left",
    "handle_right": ".selection_handle_right",
}
"""For each attribute that holds positions, the attribute that says which of them are selected."""

_BEZIER = 2
"""The value of the attribute "curve_type" for a Bézier curve."""

_DTYPES = {"BOOLEAN": bool, "FLOAT": np.float32}
"""The array types of the attributes that do not hold integers."""

ROTATED_ATTRIBUTES = frozenset({*_SELECTION_ATTRIBUTES, "custom_normal"})
"""The vector attributes that rotate with the points. All others keep their values."""


class CloudPoints(PointSet):
    """Points that are stored in attributes and are not connected, as in a point cloud.

    The array of positions lists all points, then any left handles, then any right handles.
    """

    data: PointCloud | Curves
    noun = "point cloud"

    def attributes(self) -> Any:
        return self.data.attributes

    def curve_sizes(self) -> Ints:
        """Return the number of points in each curve. A point cloud has no curves."""
        return np.empty(0, np.intp)

    def refresh(self) -> None:
        """Tell Blender that the positions have changed."""
        if not hasattr(self.data, "resize"):
            self._refresh_bounds()
        self.data.update_tag()

    def _refresh_bounds(self) -> None:
        """Run an operator that moves the points by zero. Blender 4 keeps old bounds until then."""
        context = current_context()
        with evaluation.temporary_data() as temporary:
            stand_in = evaluation.temporary_object(temporary, untyped(self.data))
            stand_in.location = context.scene.cursor.location
            evaluation.update()
            with context.temp_override(selected_editable_objects=[stand_in], edit_object=None):
                bpy.ops.object.origin_set(type="ORIGIN_CURSOR")

    def positions(self) -> Singles:
        arrays = [self._read_vectors(name) for name in self._position_names()]
        if not arrays:
            return np.empty((0, 3), np.float32)
        return np.concatenate(arrays)

    def selected(self) -> Bools:
        names = self._position_names()
        if not names:
            return np.empty(0, bool)
        # Blender leaves the attribute out if all points are selected.
        points = self.point_values(".selection", default=True) > 0
        selections = [points]
        for name in names[1:]:
            handles = self.point_values(_SELECTION_ATTRIBUTES[name], default=False) > 0
            is_bezier = self.point_values("curve_type", default=0) == _BEZIER
            selections.append((points | handles) & is_bezier)
        return np.concatenate(selections)

    def rotate_points(self, rotation: LocalRotation, journal: Journal) -> None:
        names = self._position_names()
        if not names:
            return
        journal.record(self.refresh)
        rotated = np.split(rotation.apply(self.positions()), len(names))
        for name, vectors in zip(names, rotated, strict=True):
            self._write_vectors(name, vectors, journal)
        if self._has_vectors("custom_normal"):
            normals = self._read_vectors("custom_normal")
            selected = rotation.mask(len(normals))[: len(normals)]  # Handles have no normals.
            normals[selected] = rotation.apply_to_normals(normals[selected])
            self._write_vectors("custom_normal", normals, journal)
        self.refresh()

    def point_values(self, name: str, default: bool | int) -> NDArray[Any]:
        """Return each point's value of an attribute that is stored on points or on curves."""
        attribute = self.attributes().get(name)
        if attribute is None:
            return np.full(len(self.attributes()["position"].data), default)
        dtype = _DTYPES.get(attribute.data_type, np.intc)
        values: NDArray[Any] = read_array(attribute.data, "value", dtype)
        if attribute.domain == "CURVE":
            return np.repeat(values, self.curve_sizes())
        return values

    def _position_names(self) -> list[str]:
        return [name for name in _SELECTION_ATTRIBUTES if self._has_vectors(name)]

    def _has_vectors(self, name: str) -> bool:
        """Return whether there are points, and this attribute holds a vector for each."""
        attribute = self.attributes().get(name)
        if attribute is None or len(attribute.data) == 0:
            return False
        return bool(attribute.data_type == "FLOAT_VECTOR" and attribute.domain == "POINT")

    def _read_vectors(self, name: str) -> Singles:
        vectors: Singles = read_array(self.attributes()[name].data, "vector", np.float32, 3)
        return vectors

    def _write_vectors(self, name: str, new: Singles, journal: Journal) -> None:
        """Replace the values of a vector attribute, and record how to restore them."""
        # Blender reallocates an array that it shares with an evaluated copy. So the attribute is
        # looked up again for each write.
        old = self._read_vectors(name)
        journal.record(lambda: write_array(self.attributes()[name].data, "vector", old))
        write_array(self.attributes()[name].data, "vector", new)


class CurvePoints(CloudPoints):
    """Hair curves, whose points are connected."""

    noun = "curves data"

    def refresh(self) -> None:
        # In Blender 4, only adding curves drops the cached shape and bounds.
        untyped(self.data).add_curves([])
        self.data.update_tag()

    def curve_offsets(self) -> object:
        """Return Blender's collection of each curve's first point, which ends with the total."""
        return untyped(self.data).curve_offset_data

    def curve_sizes(self) -> Ints:
        offsets: Ints = read_array(self.curve_offsets(), "value", np.intc)
        return np.diff(offsets)

    def edges(self) -> Ints:
        names = self._position_names()
        if not names:
            return super().edges()
        sizes = self.curve_sizes()
        last_points = np.cumsum(sizes, dtype=np.intp) - 1
        edges = [chain_edges(sizes, self.point_values("cyclic", default=False)[last_points])]
        points = np.arange(sizes.sum(), dtype=np.intp)
        for block in range(1, len(names)):
            handles = points + block * len(points)
            edges.append(np.stack([points, handles], axis=-1))
        return np.concatenate(edges)
