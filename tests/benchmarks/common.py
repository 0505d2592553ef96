"""Scenes and timing for the benchmarks. Their output is Markdown tables."""

import gc
import time

import bpy
import numpy as np

DIRECTION, PIVOT, ANGLE = (1.0, -2.0, 0.7), (0.5, 1.5, -1.0), 0.3


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def race(*contestants, rounds):
    """The median milliseconds of each, run in turn, after a round to warm up."""
    times = np.empty((rounds + 1, len(contestants)))
    gc.collect()
    for index in np.ndindex(times.shape):
        start = time.perf_counter()
        contestants[index[1]]()
        times[index] = time.perf_counter() - start
    return np.median(times[1:], axis=0) * 1000


def run_in_steps(work):
    """Return the work's outcome, and the longest processor time between two of its yields."""
    times = [time.process_time()]
    try:
        while True:
            next(work)
            times.append(time.process_time())
    except StopIteration as stop:
        return stop.value, np.diff(times).max()


def new_file():
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)


def ours(target="OBJECTS"):
    bpy.ops.rotate_axis_angle.rotate(axis=DIRECTION, pivot=PIVOT, angle=ANGLE, target=target)
    bpy.context.view_layer.update()


def built_in():
    bpy.ops.transform.rotate(value=ANGLE, center_override=PIVOT)
    bpy.context.view_layer.update()


def many_objects(count, chained=False):
    """Selected Empties. Having no geometry, they leave the least room for the add-on's overhead."""
    new_file()
    objects = [bpy.data.objects.new(f"{i:06}", None) for i in range(count)]
    for i, obj in enumerate(objects):
        obj.parent = objects[i - 1] if chained and i else None
        bpy.context.scene.collection.objects.link(obj)
    values = np.random.default_rng(0).uniform(-1, 1, (2, 3 * count)).astype(np.float32)
    bpy.data.objects.foreach_set("location", values[0])
    bpy.data.objects.foreach_set("rotation_euler", values[1])
    bpy.ops.object.select_all(action="SELECT")
    return objects


def grid(vertices):
    new_file()
    side = round(vertices**0.5) - 1
    bpy.ops.mesh.primitive_grid_add(
        x_subdivisions=side, y_subdivisions=side, calc_uvs=False, rotation=(0.1, 0.2, 0.3)
    )
    return bpy.context.object
