"""Find what is under the pointer, among the visible meshes, curves and instances."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from bpy.types import Depsgraph, DepsgraphObjectInstance, Object, SpaceView3D

from ...core.vectors import Bools, Floats, inverse, matrix_norm, transform_points, transform_vectors
from ...core.view.projection import Projection
from ...core.view.raycast import box_entries
from ..stubs import not_none, untyped
from .pick_surfaces import surface_of, wires_of
from .solid_geometry import is_see_through
from .surface import Surface

_PICKABLE_TYPES = {"MESH", "CURVE", "FONT"}
"""Curves and texts are picked by their wires. Whatever has faces is listed again as a mesh."""

_BOX_MARGIN = 1e-5
"""As a share of its largest coordinate. It keeps rays from missing the box of a flat object."""

_RAY_OFFSETS = 0.75 * np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)], np.float64)
"""In snapping distances. The rays beside the pointer let an outline be picked from outside."""

_WIRE_DEPTH_SLACK = 2
"""In snapping distances. A wire this far behind a face counts as lying on it."""

_Reader = Callable[[Object], Surface | None]


@dataclass(frozen=True)
class Hit:
    """Where the pointer meets a mesh."""

    surface: Surface
    """It is a `Wires` for a loose edge, a loose vertex or a curve."""
    world: Floats
    """The 4x4 matrix from the surface's own space to world space."""
    triangle: int
    point: Floats
    """In world space."""
    owner: str
    """The name of the original object, or of the one that instances it."""


class Picker:
    """A snapshot of what one viewport shows. Each mesh is read when a ray first comes near it.

    Its lists and arrays have one row for each object or instance, in the depsgraph's order.
    """

    def __init__(self, depsgraph: Depsgraph, viewport: SpaceView3D | None) -> None:
        self._viewport = viewport
        self._surfaces: dict[tuple[_Reader, int], Surface | None] = {}
        self._geometry_keys: list[int] = []
        self._owner_names: list[str] = []
        worlds, is_mesh, see_through = [], [], []
        boxes: dict[int, Floats] = {}
        for instance, owner in self._instances(depsgraph):
            obj = not_none(instance.object)
            key = _geometry_key(obj)
            if key not in boxes:
                boxes[key] = np.array(obj.bound_box, np.float64)
            self._geometry_keys.append(key)
            self._owner_names.append(owner.name)
            worlds.append(instance.matrix_world.copy())
            is_mesh.append(obj.type == "MESH")
            see_through.append(is_see_through(obj))

        self._is_mesh = np.array(is_mesh, bool)
        self._is_see_through = np.array(see_through, bool)
        self._worlds = np.array(worlds, np.float64).reshape(-1, 4, 4)
        self._inverses, self._has_size = inverse(self._worlds[:, :3, :3])

        corners = np.array([boxes[key] for key in self._geometry_keys]).reshape(-1, 8, 3)
        margins = _BOX_MARGIN * np.abs(corners).max(axis=(1, 2), initial=0)
        self._low = corners.min(axis=1).T - margins
        self._high = corners.max(axis=1).T + margins
        self._world_corners = transform_points(self._worlds[:, None], corners)

    def hit_near(
        self, depsgraph: Depsgraph, view: Projection, pixel: Floats, snap_distance: float
    ) -> Hit | None:
        """Return the wire or the face at a pixel, or within `snap_distance` pixels of it."""
        face = None
        for offset in _RAY_OFFSETS:
            face = self._face_at(depsgraph, view, pixel + snap_distance * offset)
            if face:
                break
        return self._wire_near(depsgraph, view, pixel, snap_distance, face) or face

    def _instances(self, depsgraph: Depsgraph) -> Iterator[tuple[DepsgraphObjectInstance, Object]]:
        """Yield each object or instance that can be picked, with the original that shows it."""
        for instance in depsgraph.object_instances:
            obj = not_none(instance.object)
            owner = untyped(instance.parent or obj).original
            is_drawn = obj.type in _PICKABLE_TYPES and instance.show_self
            if is_drawn and owner.visible_get(viewport=self._viewport):
                yield instance, owner

    def _read(self, depsgraph: Depsgraph, row: int, reader: _Reader) -> Surface | None:
        """Return what the reader makes of a row's object. It reads each geometry only once."""
        key = reader, self._geometry_keys[row]
        if key not in self._surfaces:
            # An instance exists only while the iteration is at it.
            for instance, _ in islice(self._instances(depsgraph), row, row + 1):
                self._surfaces[key] = reader(not_none(instance.object))
        return self._surfaces.get(key)

    def _local_rays(self, origin: Floats, direction: Floats) -> tuple[Floats, Floats]:
        """Return a ray's origin and direction in the own space of each row."""
        origins = transform_vectors(self._inverses, origin - self._worlds[:, :3, 3])
        return origins, self._inverses @ direction

    def _face_at(self, depsgraph: Depsgraph, view: Projection, pixel: Floats) -> Hit | None:
        """Return the nearest face at a pixel.

        Solid objects go first, so that a Boolean's wire cutter does not hide the bore that it cuts.
        """
        origin, direction, nearest = view.clipped_ray(pixel)
        origins, directions = self._local_rays(origin, direction)
        entries = box_entries(self._low, self._high, origins.T, directions.T)
        has_faces = self._is_mesh & self._has_size
        rows = _near_to_far(entries, has_faces & ~self._is_see_through)
        see_through_rows = _near_to_far(entries, has_faces & self._is_see_through)

        for candidates in (rows, see_through_rows):
            hit = None
            for row in candidates:
                if entries[row] > nearest:
                    break
                surface = self._read(depsgraph, row, _visible_faces_of)
                if surface is None:
                    continue
                found = surface.features.mesh.raycaster.cast(origins[row], directions[row])
                if found and found[1] < nearest:
                    triangle, nearest = found
                    hit = self._hit(row, surface, triangle, origin + nearest * direction)
            if hit:
                return hit
        return None

    def _wire_near(
        self,
        depsgraph: Depsgraph,
        view: Projection,
        pixel: Floats,
        snap_distance: float,
        face: Hit | None,
    ) -> Hit | None:
        """Return the loose edge or vertex that appears nearest, unless it is behind the face."""
        origin, direction = view.ray(pixel)
        origins, directions = self._local_rays(origin, direction)
        world_margins = snap_distance * view.pixel_sizes(self._world_corners).max(axis=1)
        margins = world_margins * matrix_norm(self._inverses)
        entries = box_entries(self._low - margins, self._high + margins, origins.T, directions.T)
        greatest_depth = np.inf
        if face:
            slack = _WIRE_DEPTH_SLACK * snap_distance * view.pixel_size(face.point)
            greatest_depth = float((face.point - origin) @ direction) + slack

        hit = None
        least_distance = snap_distance
        for row in _near_to_far(entries, self._has_size & (entries <= greatest_depth)):
            wires = self._read(depsgraph, row, wires_of)
            if wires is None:
                continue
            raycaster = wires.features.mesh.raycaster
            edges = raycaster.beside_ray(origins[row], directions[row], margins[row])
            ends = transform_points(self._worlds[row], wires.points[wires.triangles[edges, :2]])
            distances, _, points = view.nearest_on_segments(pixel, ends)
            is_hidden = ~view.shows(points) | ((points - origin) @ direction > greatest_depth)
            distances[is_hidden] = np.inf
            if distances.min(initial=np.inf) < least_distance:
                nearest = distances.argmin()
                least_distance = distances[nearest]
                hit = self._hit(row, wires, int(edges[nearest]), points[nearest])
        return hit

    def _hit(self, row: int, surface: Surface, triangle: int, point: Floats) -> Hit:
        return Hit(surface, self._worlds[row], triangle, point, self._owner_names[row])


def _geometry_key(evaluated: Object) -> int:
    """Return a number that is equal for objects that show the same geometry."""
    if evaluated.type == "MESH":
        return not_none(evaluated.data).as_pointer()
    # Curves that share their data can still differ by their modifiers.
    return not_none(evaluated.original).as_pointer()


def _visible_faces_of(evaluated: Object) -> Surface | None:
    return surface_of(evaluated, visible_only=True)


def _near_to_far(entries: Floats, wanted: Bools) -> list[int]:
    """Return the wanted rows whose boxes the ray meets, in the order in which it enters them."""
    rows = np.flatnonzero(wanted & (entries < np.inf))
    return [int(row) for row in rows[np.argsort(entries[rows])]]
