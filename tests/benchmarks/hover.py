"""The eyedropper's work for one move of the pointer, on meshes of a million faces."""

import time

import bpy
import numpy as np

from rotate_axis_angle.core.view.projection import Projection
from rotate_axis_angle.scene.finders.picking import Picker
from rotate_axis_angle.scene.finders.snapping import Pointer
from tests.shapes import arc, lathe

from .common import grid, header, new_file, row

FROM_ABOVE = Projection(np.diag([0.6, 0.6, -0.1, 1]), np.array([1000.0, 1000.0]))


def revolved(profile):
    """1,000 by 1,000 quads."""
    new_file()
    points, triangles = lathe(profile, 1000)
    mesh = bpy.data.meshes.new("Part")
    mesh.from_pydata(points.tolist(), [], triangles.reshape(-1, 6)[:, [0, 1, 2, 5]].tolist())
    obj = bpy.data.objects.new("Part", mesh)
    obj.rotation_euler = (1.1, 0.2, 0.3)
    bpy.context.scene.collection.objects.link(obj)


def terrain():
    positions = grid(1001**2).data.attributes["position"].data
    positions.foreach_get("vector", (points := np.empty((len(positions), 3), np.float32)).ravel())
    points[:, 2] = 0.2 * np.sin(3 * points[:, 0]) * np.cos(2 * points[:, 1])
    positions.foreach_set("vector", points.ravel())
    positions.id_data.update()


HEIGHTS = np.linspace(-1.5, 1.5, 1001)
SHAPES = {
    "plane": lambda: grid(1001**2),
    "shaft": lambda: revolved([(1, height) for height in HEIGHTS]),
    "torus": lambda: revolved(arc(0.4, 0, 360, 1000, (1, 0))),
    "sphere": lambda: revolved(arc(1.4, -90, 90, 1000)),
    "free-form": terrain,
}


def run():
    header("mesh", "first move, s", "median, ms", "95th percentile, ms", "slowest, ms")
    for name, make in SHAPES.items():
        make()
        depsgraph = bpy.context.evaluated_depsgraph_get()
        picker, times = Picker(depsgraph, None), []
        # Far jumps, so that nearly every move lands on a facet that is not cached.
        for pixel in np.random.default_rng(0).uniform(200, 800, (200, 2)):
            start = time.perf_counter()
            if hit := picker.hit_near(depsgraph, FROM_ABOVE, pixel, 8):
                Pointer(hit, FROM_ABOVE, pixel, 8).anything()
                times.append(time.perf_counter() - start)
        row(
            name,
            f"{times[0]:.1f}",
            *(f"{1000 * t:.1f}" for t in np.percentile(times[1:], [50, 95, 100])),
        )
