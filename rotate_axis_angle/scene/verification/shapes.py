"""The shape that an evaluated object shows, and whether two shapes are the same."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from bpy.types import Depsgraph, Mesh, Object
from mathutils.bvhtree import BVHTree
from numpy.typing import NDArray

from ...core.vectors import Floats, Singles, length, transform_points, unit
from .. import compat
from ..arrays import read_array, vertex_positions
from ..geometry.base import PointSet
from ..geometry.kinds import geometry_of
from ..geometry.modes import is_in_edit_mode
from ..stubs import not_none, untyped
from .suspects import spread_rows

_CONVERTIBLE = {"MESH", "CURVE", "SURFACE", "FONT"}
_MADE_OF_POINTS = {"CURVES", "POINTCLOUD", "ARMATURE", "GREASEPENCIL", "GPENCIL"}
MEASURABLE = _CONVERTIBLE | _MADE_OF_POINTS
"""The types of object whose evaluated points Python can read."""

_MOST_INSTANCES = 500
"""Of each object's instances, the first this many are measured."""
_VERTICES_PER_INSTANCE = 8
_MOST_SURFACE_SAMPLES = 5000
_MOST_NORMALS = 300
_MOST_POINTS_FOR_SIZE = 1000
"""These limits keep the check of a heavy mesh fast. Evenly spaced elements are taken."""

_COORDINATE_ROUNDING = 2e-6
"""The fraction of its largest coordinate by which 32-bit arithmetic misplaces a point."""

_NORMAL_TOLERANCE = 0.02
"""In radians. Blender stores custom normals in 16 bits, and rounds them again at each change."""

_DIRECTIONS = np.array([(0.8, 0.36, 0.48), (-0.6, 0.48, 0.64), (0, -0.8, 0.6)], np.float32)
"""Three perpendicular directions that a modeled part is unlikely to be symmetric about."""

_NO_POINTS = np.empty((0, 3), np.float32)


@dataclass
class Shape:
    """What an object shows, in its local space."""

    points: Singles
    instance_points: Singles
    """A few vertices of each instance."""
    corner_vertices: NDArray[np.int32] | None = None
    face_starts: NDArray[np.int32] | None = None
    """The first corner of each face."""
    normals: Singles | None = None
    """The normals at some corners, if they are custom."""
    normal_vertices: NDArray[np.int32] | None = None
    """The vertices of those corners."""

    def share_arrays_with(self, other: "Shape") -> None:
        """Save memory where the shape is the same at two frames."""
        for field in fields(self):
            theirs = getattr(other, field.name)
            if np.array_equal(getattr(self, field.name), theirs):
                setattr(self, field.name, theirs)


def read_shapes(objects: Sequence[Object], depsgraph: Depsgraph) -> list[Shape]:
    """Return the shapes of these original objects, as the dependency graph has evaluated them."""
    instance_points = _read_instances(objects, depsgraph)
    shapes = []
    for obj in objects:
        evaluated = obj.evaluated_get(depsgraph)
        shape = Shape(_NO_POINTS, _NO_POINTS)
        _read_geometry(evaluated, shape)
        if obj in instance_points:
            shape.instance_points = _to_local(evaluated, instance_points[obj])
        shapes.append(shape)
    return shapes


def _to_local(evaluated: Object, world_points: Floats) -> Singles:
    to_local = np.array(evaluated.matrix_world.inverted_safe(), np.float64)
    return transform_points(to_local, world_points).astype(np.float32)


def _read_geometry(evaluated: Object, shape: Shape) -> None:
    """Fill in the shape with the points of an evaluated object, and with any faces."""
    if evaluated.type == "MESH" and not is_in_edit_mode(not_none(evaluated.original)):
        # A subdivided surface moves as its control mesh does, so that mesh is enough.
        with compat.evaluated_control_mesh(evaluated) as control_mesh:
            _read_mesh(control_mesh, shape)
    elif evaluated.type in _CONVERTIBLE:
        mesh = evaluated.to_mesh()
        if mesh:
            _read_mesh(mesh, shape)
        evaluated.to_mesh_clear()
    elif evaluated.type == "ARMATURE":
        shape.points = _bone_points(evaluated)
    elif evaluated.type == "GREASEPENCIL":
        shape.points = _stroke_points(evaluated)
    elif untyped(evaluated).type == "GPENCIL":
        shape.points = _legacy_stroke_points(evaluated.data)
    elif evaluated.type in MEASURABLE:  # Hair curves and point clouds are left.
        data = untyped(evaluated.data)
        if data.points:
            shape.points = read_array(data.attributes["position"].data, "vector", np.float32, 3)


def _read_mesh(mesh: Mesh, shape: Shape) -> None:
    shape.points = vertex_positions(mesh)
    if not mesh.polygons:
        return
    corners = untyped(mesh.attributes[".corner_vert"]).data
    shape.corner_vertices = read_array(corners, "value", np.int32)
    shape.face_starts = read_array(mesh.polygons, "loop_start", np.int32)
    if mesh.has_custom_normals:
        rows = _some_corners(shape.corner_vertices, shape.face_starts)
        shape.normals = read_array(mesh.corner_normals, "vector", np.float32, 3)[rows]
        shape.normal_vertices = shape.corner_vertices[rows]


def _some_corners(corner_vertices: NDArray[np.int32], face_starts: NDArray[np.int32]) -> list[int]:
    """Return one corner each of some faces. It is the same corner after the face is flipped."""
    face_ends = np.append(face_starts[1:], len(corner_vertices))
    corners = []
    for face in spread_rows(len(face_starts), _MOST_NORMALS):
        start, end = face_starts[face], face_ends[face]
        corners.append(int(start + corner_vertices[start:end].argmin()))
    return corners


def _bone_points(rig: Object) -> Singles:
    """Return each bone's head and tail, and a point beside its head that shows its roll."""
    bones = not_none(rig.pose).bones
    heads = read_array(bones, "head", np.float32, 3)
    tails = read_array(bones, "tail", np.float32, 3)
    x_axes = read_array(bones, "matrix", np.float32, 16)[:, :3]
    beside = heads + x_axes * length(tails - heads)[:, None]
    return np.concatenate([heads, tails, beside])


def _stroke_points(evaluated: Object) -> Singles:
    """Return the points of all Grease Pencil strokes, with their layers' transforms applied."""
    world = np.array(evaluated.matrix_world, np.float64)
    points = [np.empty((0, 3))]
    for drawing in geometry_of(evaluated):
        if isinstance(drawing, PointSet):
            positions = drawing.positions().astype(np.float64)
            points.append(transform_points(drawing.space(world), positions))
    return _to_local(evaluated, np.concatenate(points))


def _legacy_stroke_points(data: Any) -> Singles:
    """Return the points that Blender 4.2 shows. It has applied the layers' transforms to them."""
    points = [_NO_POINTS]
    for layer in data.layers:
        if layer.active_frame:
            for stroke in layer.active_frame.strokes:
                points.append(read_array(stroke.points, "co", np.float32, 3))
    return np.concatenate(points)


def _read_instances(objects: Sequence[Object], depsgraph: Depsgraph) -> dict[Object, Floats]:
    """Return a few points of each instance in world space, by the object that makes it."""
    found: dict[Object, list[Floats]] = {obj: [] for obj in objects if may_instance(obj)}
    waiting = set(found)
    local_points: dict[int, Floats] = {}
    instances: Any = depsgraph.object_instances if waiting else ()
    for instance in instances:
        if not instance.is_instance:
            continue
        maker = instance.parent.original
        if maker not in waiting:
            continue
        source = instance.object
        key = (source.data or source.original).as_pointer()
        if key not in local_points:
            local_points[key] = _some_points(source)
        matrix = np.array(instance.matrix_world, np.float64)
        found[maker].append(transform_points(matrix, local_points[key]))
        if len(found[maker]) == _MOST_INSTANCES:
            waiting.remove(maker)
            if not waiting:
                break
    return {obj: np.concatenate(points) for obj, points in found.items() if points}


def may_instance(obj: Object) -> bool:
    """Return whether the object has any way to make instances."""
    if obj.instance_type != "NONE":
        return True
    return any(modifier.type in {"NODES", "PARTICLE_SYSTEM"} for modifier in obj.modifiers)


def _some_points(source: Object) -> Floats:
    """Return a few of an instance's points. An Empty or a light gets the ends of its axes."""
    if source.type in {"EMPTY", "LIGHT", "CAMERA"}:
        return np.eye(4, 3)
    if source.type in _MADE_OF_POINTS:
        shape = Shape(_NO_POINTS, _NO_POINTS)
        _read_geometry(source, shape)
        rows = spread_rows(len(shape.points), _VERTICES_PER_INSTANCE)
        return shape.points[rows].astype(np.float64)
    # Blender lists what a curve or a text shows as another instance, which is a mesh.
    vertices = getattr(source.data, "vertices", ())
    rows = spread_rows(len(vertices), _VERTICES_PER_INSTANCE)
    return np.array([vertices[row].co for row in rows], np.float64).reshape(-1, 3)


def same_shape(before: Shape, after: Shape, change: Floats, share: float, rounding: float) -> bool:
    """Return whether the 4x4 matrix `change` takes one shape to the other.

    Points may be off by this `share` of the shape's size, plus the distance `rounding`.
    """
    expected = _transformed(before.instance_points, change)
    tolerance = _tolerance(expected, share, rounding)
    if not _same_in_any_order(expected, after.instance_points, tolerance):
        return False

    expected = _transformed(before.points, change)
    tolerance = _tolerance(expected, share, rounding)
    if _same_in_order(expected, after.points, tolerance):
        return _same_normals(before, after, change)
    if _same_in_any_order(expected, after.points, tolerance):
        return True
    return _same_surface(expected, before, after, tolerance)


def _transformed(points: Singles, change: Floats) -> Singles:
    matrix = change.astype(np.float32)
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def _tolerance(points: Singles, share: float, rounding: float) -> float:
    """Return the distance by which these points may be off, as `same_shape` describes."""
    if not len(points):
        return 0.0
    few = points[:: len(points) // _MOST_POINTS_FOR_SIZE + 1]
    size = np.ptp(few, axis=0).max()
    return float(share * size + _COORDINATE_ROUNDING * np.abs(few).max() + rounding)


def _same_in_order(first: Singles, second: Singles, tolerance: float) -> bool:
    if len(first) != len(second):
        return False
    return not np.abs(first - second).max(initial=0) > tolerance  # NaN is no difference.


def _same_in_any_order(first: Singles, second: Singles, tolerance: float) -> bool:
    """Return whether the points are the same, although a modifier may have reordered them.

    This compares their sorted positions along three directions, which is much faster than pairing
    the points.
    """
    if _same_in_order(first, second, tolerance):
        return True
    return _same_in_order(_sorted_projections(first), _sorted_projections(second), tolerance)


def _sorted_projections(points: Singles) -> Singles:
    """Return the points' positions (n, 3) along `_DIRECTIONS`, with each column sorted."""
    return np.sort(_DIRECTIONS @ points.T).T


def _same_normals(before: Shape, after: Shape, change: Floats) -> bool:
    if before.normals is None or after.normals is None:
        return True
    if not np.array_equal(not_none(before.normal_vertices), not_none(after.normal_vertices)):
        return True  # The faces are in another order, so their normals cannot be paired.
    expected = unit(before.normals @ np.linalg.inv(change[:3, :3]))
    return not length(expected - after.normals).max() > _NORMAL_TOLERANCE


def _same_surface(expected: Singles, before: Shape, after: Shape, tolerance: float) -> bool:
    """Return whether two meshes with different vertices have one surface.

    Rounding alone can make a Boolean or a Decimate modifier split the same surface differently.
    """
    if before.face_starts is None or after.face_starts is None:
        return False
    for extreme in (np.min, np.max):  # This settles most cases without building a tree.
        gaps = extreme(_DIRECTIONS @ expected.T, axis=1) - extreme(
            _DIRECTIONS @ after.points.T, axis=1
        )
        if np.abs(gaps).max() > tolerance:
            return False
    meshes = [(expected, before), (after.points, after)]
    for (points, shape), other in zip(meshes, reversed(meshes), strict=True):
        surface = _bvh_tree(*other)
        for point in _surface_samples(points, shape).tolist():
            if surface.find_nearest(point, 2 * tolerance)[0] is None:
                return False
    return True


def _bvh_tree(points: Singles, shape: Shape) -> BVHTree:
    faces = np.split(not_none(shape.corner_vertices), not_none(shape.face_starts)[1:])
    return BVHTree.FromPolygons(points.tolist(), [face.tolist() for face in faces])


def _surface_samples(points: Singles, shape: Shape) -> Singles:
    """Return some corners and middles of edges. The corners alone would not show a filled hole."""
    corners = not_none(shape.corner_vertices)
    starts = not_none(shape.face_starts)
    following = np.roll(corners, -1)
    following[np.roll(starts, -1) - 1] = corners[starts]
    rows = spread_rows(len(corners), _MOST_SURFACE_SAMPLES)
    ends = points[corners[rows]]
    middles: Singles = (ends + points[following[rows]]) / 2
    return np.concatenate([ends, middles])
