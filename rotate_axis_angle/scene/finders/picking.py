"""What is under the pointer, among the visible meshes, curves and instances as evaluated."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np
from bpy.types import Depsgraph, DepsgraphObjectInstance, Object, SpaceView3D

from ...core.vectors import Bools, Floats, inverse, matrix_norm, transform_points, transform_vectors
from ...core.view.projection import Projection
from ...core.view.raycast import box_entries
from ..stubs import not_none, untyped
from .pick_surfaces import surface_of, wires_of
from .surface import Surface

_Reader = Callable[[Object], Surface | None]
_faces_of = partial(surface_of, visible_only=True)


@dataclass(frozen=True)
class Hit:
    surface: Surface
    """`Wires` for a loose edge or vertex, or a curve."""
    world: Floats
    triangle: int
    point: Floats
    owner: str
    """The name of the original object, or of the one that instances it."""


class Picker:
    """A snapshot of one viewport's scene. Each mesh is read when a ray first comes near it."""

    def __init__(self, depsgraph: Depsgraph, viewport: SpaceView3D | None) -> None:
        self._viewport = viewport
        self._surfaces: dict[tuple[_Reader, int], Surface | None] = {}
        self._data: list[int] = []
        self._owners: list[str] = []
        worlds, bounds, kinds = [], [], []
        boxes: dict[int, Floats] = {}
        for instance, owner in self._instances(depsgraph):
            obj = not_none(instance.object)
            # Curves that share their data can still differ by their modifiers.
            key = (not_none(obj.data) if obj.type == "MESH" else untyped(obj.original)).as_pointer()
            if key not in boxes:
                boxes[key] = np.array(obj.bound_box)
            self._data.append(key)
            self._owners.append(owner.name)
            worlds.append(instance.matrix_world.copy())
            bounds.append(boxes[key])
            kinds.append((obj.type == "MESH", obj.display_type in {"WIRE", "BOUNDS"}))

        self._worlds = np.array(worlds, np.float64).reshape(-1, 4, 4)
        self._inverses, self._has_size = inverse(self._worlds[:, :3, :3])
        corners = np.array(bounds).reshape(-1, 8, 3)
        margin = 1e-5 * np.abs(corners).max(axis=(1, 2), initial=0)
        self._low, self._high = corners.min(axis=1).T - margin, corners.max(axis=1).T + margin
        self._corners = transform_points(self._worlds[:, None], corners)
        self._is_mesh, self._see_through = np.array(kinds, bool).reshape(-1, 2).T

    def hit_near(
        self, depsgraph: Depsgraph, view: Projection, pixel: Floats, reach: float
    ) -> Hit | None:
        """The hit at the pixel or just beside it, so that an outline can be picked from outside."""
        face = None
        for offset in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)):
            if face := self._face(depsgraph, view, pixel + 0.75 * reach * np.array(offset)):
                break
        return self._wire(depsgraph, view, pixel, reach, face) or face

    def _instances(self, depsgraph: Depsgraph) -> Iterator[tuple[DepsgraphObjectInstance, Object]]:
        """Each with its owner. A curve that has faces comes a second time, as a mesh."""
        for instance in depsgraph.object_instances:
            obj = not_none(instance.object)
            owner = untyped(instance.parent if instance.is_instance else obj).original
            drawn = obj.type in {"MESH", "CURVE", "FONT"} and instance.show_self
            if drawn and owner.visible_get(viewport=self._viewport):
                yield instance, owner

    def _read(self, depsgraph: Depsgraph, row: int, reader: _Reader) -> Surface | None:
        key = reader, self._data[row]
        if key not in self._surfaces:
            # An instance exists only while the iteration stands on it.
            for instance, _ in islice(self._instances(depsgraph), row, row + 1):
                self._surfaces[key] = reader(not_none(instance.object))
        return self._surfaces.get(key)

    def _local(self, origin: Floats, direction: Floats) -> tuple[Floats, Floats]:
        """A ray as each object sees it."""
        return transform_vectors(
            self._inverses, origin - self._worlds[:, :3, 3]
        ), self._inverses @ direction

    def _face(self, depsgraph: Depsgraph, view: Projection, pixel: Floats) -> Hit | None:
        origin, direction, end = view.clipped_ray(pixel)
        origins, directions = self._local(origin, direction)
        entries = box_entries(self._low, self._high, origins.T, directions.T)
        # A Boolean's cutter, drawn as wire, must not hide the bore that it cuts.
        for layer in (~self._see_through, self._see_through):
            best, nearest = None, end
            for row in _in_order(entries, layer & self._is_mesh & self._has_size):
                if entries[row] > nearest:
                    break
                surface = self._read(depsgraph, row, _faces_of)
                ray = origins[row], directions[row]
                found = surface and surface.features.mesh.raycaster.cast(*ray)
                if surface and found and found[1] < nearest:
                    triangle, nearest = found
                    point = origin + nearest * direction
                    best = Hit(surface, self._worlds[row], triangle, point, self._owners[row])
            if best:
                return best
        return None

    def _wire(
        self, depsgraph: Depsgraph, view: Projection, pixel: Floats, reach: float, face: Hit | None
    ) -> Hit | None:
        """The loose edge or vertex that looks nearest, unless it is behind the face."""
        origin, direction = view.ray(pixel)
        origins, directions = self._local(origin, direction)
        margins = reach * view.pixel_sizes(self._corners).max(axis=1) * matrix_norm(self._inverses)
        entries = box_entries(self._low - margins, self._high + margins, origins.T, directions.T)
        end = np.inf
        if face:  # With some slack, for a wire that lies on the face.
            end = float((face.point - origin) @ direction) + 2 * reach * view.pixel_size(face.point)

        best, nearest = None, reach
        for row in _in_order(entries, self._has_size & (entries <= end)):
            if not (wires := self._read(depsgraph, row, wires_of)):
                continue
            caster = wires.features.mesh.raycaster
            edges = caster.beside_ray(origins[row], directions[row], margins[row])
            ends = transform_points(self._worlds[row], wires.points[wires.triangles[edges, :2]])
            distances, _, points = view.nearest_on_segments(pixel, ends)
            distances[~view.shows(points) | ((points - origin) @ direction > end)] = np.inf
            if distances.min(initial=np.inf) < nearest:
                i, nearest = distances.argmin(), distances.min()
                best = Hit(wires, self._worlds[row], int(edges[i]), points[i], self._owners[row])
        return best


def _in_order(entries: Floats, wanted: Bools) -> list[int]:
    """Those of the wanted boxes that the ray meets, from the first on."""
    rows = np.flatnonzero(wanted & (entries < np.inf))
    return list(map(int, rows[np.argsort(entries[rows])]))
