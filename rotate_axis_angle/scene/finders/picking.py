"""What is under the pointer, among all visible meshes and instances as they are evaluated."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from bpy.types import Depsgraph, SpaceView3D

from ...core.vectors import Floats, inverse, times
from ...core.view.projection import Projection
from ...core.view.raycast import box_entries
from .evaluated_mesh import Surface, surface_of


@dataclass(frozen=True)
class Hit:
    surface: Surface
    world: Floats
    triangle: int
    point: Floats
    owner: str
    """The name of the original object, or of the one that instances it."""


class Picker:
    """A snapshot of one viewport's scene. Each mesh is prepared when a ray first comes near it."""

    def __init__(self, depsgraph: Depsgraph, viewport: SpaceView3D | None) -> None:
        self._viewport = viewport
        self._surfaces: dict[int, Surface | None] = {}
        self._meshes: list[int] = []
        self._owners: list[str] = []
        worlds, bounds, see_through = [], [], []
        boxes: dict[int, Floats] = {}
        for instance in self._instances(depsgraph):
            obj = instance.object
            self._meshes.append(key := obj.data.as_pointer())
            self._owners.append((instance.parent if instance.is_instance else obj).original.name)
            if key not in boxes:
                boxes[key] = np.array(obj.bound_box)
            worlds.append(instance.matrix_world.copy())
            bounds.append(boxes[key])
            see_through.append(obj.display_type in {"WIRE", "BOUNDS"})

        self._worlds = np.array(worlds, np.float64).reshape(-1, 4, 4)
        self._inverses, self._solid = inverse(self._worlds[:, :3, :3])
        corners = np.array(bounds).reshape(-1, 8, 3)
        margin = 1e-5 * np.abs(corners).max(axis=(1, 2), initial=0)
        self._low, self._high = corners.min(axis=1).T - margin, corners.max(axis=1).T + margin
        self._see_through = np.array(see_through, bool)

    def _instances(self, depsgraph: Any) -> Iterator[Any]:
        for instance in depsgraph.object_instances:
            owner = (instance.parent if instance.is_instance else instance.object).original
            drawn = instance.object.type == "MESH" and instance.show_self
            if drawn and owner.visible_get(viewport=self._viewport):
                yield instance

    def _surface(self, depsgraph: Depsgraph, row: int) -> Surface | None:
        key = self._meshes[row]
        if key not in self._surfaces:
            # An instance exists only while the iteration stands on it.
            for instance in islice(self._instances(depsgraph), row, row + 1):
                self._surfaces[key] = surface_of(instance.object, visible_only=True)
        return self._surfaces.get(key)

    def cast(self, depsgraph: Depsgraph, origin: Floats, direction: Floats) -> Hit | None:
        origins = times(self._inverses, origin - self._worlds[:, :3, 3])
        directions = self._inverses @ direction
        entries = box_entries(self._low, self._high, origins.T, directions.T)
        # A Boolean's cutter, drawn as wire, must not hide the bore that it cuts.
        for layer in (~self._see_through, self._see_through):
            rows = np.flatnonzero(layer & self._solid & (entries < np.inf))
            best, nearest = None, np.inf
            for row in rows[np.argsort(entries[rows])].tolist():
                if entries[row] > nearest:
                    break
                surface = self._surface(depsgraph, row)
                found = surface and surface.raycaster.cast(origins[row], directions[row])
                if surface and found and found[1] < nearest:
                    nearest = found[1]
                    point = origin + nearest * direction
                    best = Hit(surface, self._worlds[row], found[0], point, self._owners[row])
            if best:
                return best
        return None

    def hit_near(
        self, depsgraph: Depsgraph, view: Projection, pixel: Floats, reach: float
    ) -> Hit | None:
        """The hit at the pixel or just beside it, so that an outline can be picked from outside."""
        for offset in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)):
            if hit := self.cast(depsgraph, *view.ray(pixel + 0.75 * reach * np.array(offset))):
                return hit
        return None
