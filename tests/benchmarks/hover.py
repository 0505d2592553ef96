"""Finding an axis on meshes of a million faces, against Blender's first `Object.ray_cast`."""

import time
from contextlib import suppress

import bpy
import numpy as np
from mathutils import Matrix

from rotate_axis_angle import api, core
from rotate_axis_angle.core.view.projection import Projection
from rotate_axis_angle.operators.finders.jobs import AlmostReady, Jobs
from rotate_axis_angle.scene.finders import pick_surfaces
from rotate_axis_angle.scene.finders.picking import Picker
from rotate_axis_angle.scene.finders.snapping import Pointer
from tests.shapes import arc, lathe

from .common import grid, header, new_file, row

FROM_ABOVE = Projection(np.diag([0.6, 0.6, -0.1, 1]), np.array([1000.0, 1000.0]))


def revolved(profile, noise=0.0):
    """1,000 by 1,000 quads."""
    new_file()
    points, triangles = lathe(profile, 1000)
    points += np.random.default_rng(0).normal(0, noise, points.shape)
    mesh = bpy.data.meshes.new("Part")
    mesh.from_pydata(points.tolist(), [], triangles.reshape(-1, 6)[:, [0, 1, 2, 5]].tolist())
    obj = bpy.data.objects.new("Part", mesh)
    obj.rotation_euler = (1.1, 0.2, 0.3)
    bpy.context.scene.collection.objects.link(obj)
    return obj


def terrain():
    obj = grid(1001**2)
    positions = obj.data.attributes["position"].data
    positions.foreach_get("vector", (points := np.empty((len(positions), 3), np.float32)).ravel())
    points[:, 2] = 0.2 * np.sin(3 * points[:, 0]) * np.cos(2 * points[:, 1])
    positions.foreach_set("vector", points.ravel())
    obj.data.update()
    return obj


HEIGHTS = np.linspace(-1.5, 1.5, 1001)
SHAPES = {
    "plane": lambda: grid(1001**2),
    "shaft": lambda: revolved([(1, height) for height in HEIGHTS]),
    "scanned shaft": lambda: revolved([(1, height) for height in HEIGHTS], noise=3e-4),
    "vase": lambda: revolved([(1 + 0.2 * np.sin(3 * height), height) for height in HEIGHTS]),
    "torus": lambda: revolved(arc(0.4, 0, 360, 1000, (1, 0))),
    "sphere": lambda: revolved(arc(1.4, -90, 90, 1000)),
    "free-form": terrain,
}


def timed(work, *arguments):
    """The seconds that it takes, and its result."""
    start = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - start, result


def start_afresh(obj):
    """Drops what Blender and the add-on have prepared, such as the triangles."""
    obj.data.transform(Matrix())
    obj.data.update()
    pick_surfaces.forget()
    return bpy.context.evaluated_depsgraph_get()


def ask(obj, face):
    try:
        return api.axis_at_face(obj, int(face))
    except core.RotationError:
        return None


def hover(picker, depsgraph, pixel):
    """The seconds of each event that an eyedropper needs for its answer, and that answer."""
    start, pauses = time.perf_counter(), []
    hit = picker.hit_near(depsgraph, FROM_ABOVE, pixel, 8)
    pointer = hit and Pointer(hit, FROM_ABOVE, pixel, 8)
    while pointer:
        with suppress(AlmostReady):
            pick = Jobs().short_outcome(pointer.anything())
            return np.diff([start, *pauses, time.perf_counter()]), pick
        pauses.append(time.perf_counter())
    return np.array([time.perf_counter() - start]), False


def run():
    firsts = "first `axis_at_face`", "slowest later one", "first hover"
    header("mesh", "`ray_cast`, s", *firsts, "pause, ms", "answer, ms", "axis found")
    for name, make in SHAPES.items():
        obj, rng = make(), np.random.default_rng(0)
        start_afresh(obj)
        baseline, _ = timed(obj.ray_cast, (0.9, 0.1, 5), (0, 0, -1))
        start_afresh(obj)
        calls = [timed(ask, obj, face)[0] for face in rng.integers(10**6, size=10)]

        depsgraph = start_afresh(obj)
        picker = Picker(depsgraph, None)
        # Far jumps, so that nearly every move lands on a facet that is not cached.
        moves = [hover(picker, depsgraph, pixel) for pixel in rng.uniform(200, 800, (200, 2))]
        hits = [i for i, (_, pick) in enumerate(moves) if pick is not False]
        first = sum(pauses.sum() for pauses, _ in moves[: hits[0] + 1])
        later, picks = zip(*(moves[i] for i in hits[1:]), strict=True)
        row(
            name,
            f"{baseline:.2f}",
            *(f"{seconds / baseline:.2f}×" for seconds in (calls[0], max(calls[1:]), first)),
            percentiles([pauses.max() for pauses in later]),
            percentiles([pauses.sum() for pauses in later]),
            f"{np.mean([bool(pick and pick.patch is not None) for pick in picks]):.0%}",
        )


def percentiles(seconds):
    """The median and the 95th, in milliseconds."""
    return " / ".join(f"{1000 * value:.0f}" for value in np.percentile(seconds, [50, 95]))
