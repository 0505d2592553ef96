"""A turn as one mesh sees it, applied to the mesh's arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from bpy.types import Mesh, ShapeKey

from ...core import points
from ...core.vectors import Bools, Floats, Singles, distortion, length, unit
from .. import compat
from ..journal import Journal


@dataclass(frozen=True)
class LocalTurn:
    """q -> linear q + offset, in the mesh's own space."""

    linear: Floats
    offset: Floats
    """(3,), or one for each vertex."""
    chosen: Bools | None = None
    """The vertices that turn, if not all."""

    @property
    def skews(self) -> bool:
        """Under uneven object scale, a turn that is rigid in the world is a shear in the mesh."""
        return bool(distortion(self.linear) > 1e-5)

    def move(self, coordinates: Singles) -> None:
        """Turn the chosen among all vertices' coordinates, in place."""
        if self.chosen is None and self.offset.ndim == 1:
            points.transform(coordinates, self.linear, self.offset, coordinates)
        else:
            chosen = slice(None) if self.chosen is None else self.chosen
            offsets = np.broadcast_to(self.offset, coordinates.shape)[chosen]
            with np.errstate(over="ignore", invalid="ignore"):
                coordinates[chosen] = coordinates[chosen] @ self.linear.T + offsets
            points.require_finite(coordinates[chosen])

    def normals(self, normals: Singles) -> Floats:
        """The turned normals. They go by the inverse transpose, and keep their length."""
        before = normals.astype(np.float64)
        return unit(before @ np.linalg.inv(self.linear)) * length(before)[:, None]

    def chosen_in(self, mesh: Mesh, domain: str) -> Any:
        """An index for the vertices, corners or faces that turn. A face needs all its corners."""
        if self.chosen is None:
            return slice(None)
        if domain == "POINT":
            return self.chosen
        corners = self.chosen[read(mesh.loops, "vertex_index", np.int32)]
        if domain == "CORNER":
            return corners
        return np.logical_and.reduceat(corners, read(mesh.polygons, "loop_start", np.int32))


def read(collection: Any, name: str, dtype: type, size: int = 1) -> Any:
    """One property of all the elements, as an array (n,) or (n, size)."""
    values: Any = np.empty(len(collection) * size, dtype)
    collection.foreach_get(name, values)
    return values if size == 1 else values.reshape(-1, size)


def positions(mesh: Any) -> Singles:
    if not mesh.vertices:
        return np.empty((0, 3), np.float32)
    # The attribute is copied in one piece, which is many times faster than `vertices`.
    coordinates: Singles = read(mesh.attributes["position"].data, "vector", np.float32, 3)
    return coordinates


def shape_keys(mesh: Mesh) -> list[ShapeKey]:
    return list(mesh.shape_keys.key_blocks) if mesh.shape_keys else []


def turn_arrays(mesh: Any, turn: LocalTurn, journal: Journal, *, last_step: bool = False) -> None:
    """Turn the positions, every shape key and free custom normals.

    Nothing can fail after the positions of the `last_step`, so they need no copy to go back to.
    """
    journal.record(mesh.update)
    for key in shape_keys(mesh):
        old = read(key.points, "co", np.float32, 3)
        turn.move(new := old.copy())
        _write(key.points, "co", old, new, journal)

    attribute: Any = compat.free_normals(mesh)
    if attribute:
        old = read(attribute.data, "vector", np.float32, 3)
        new, chosen = old.copy(), turn.chosen_in(mesh, attribute.domain)
        new[chosen] = turn.normals(old[chosen])
        _write(attribute.data, "vector", old, new, journal)

    if mesh.vertices:
        new = positions(mesh)
        backup = None if last_step else new.copy()
        turn.move(new)
        _write(mesh.attributes["position"].data, "vector", backup, new, journal)
    mesh.update()


def _write(collection: Any, name: str, old: Singles | None, new: Singles, journal: Journal) -> None:
    if old is not None:
        journal.record(lambda: collection.foreach_set(name, old.reshape(-1)))
    collection.foreach_set(name, new.reshape(-1))
