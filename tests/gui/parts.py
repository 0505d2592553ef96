"""Things to work on: real CAD parts, and stages to put them on."""

from math import cos, pi, sin

import bpy
import numpy as np
import user
from mathutils import Euler, Matrix

BLUE, ORANGE, STEEL = (0.25, 0.4, 0.65, 1), (0.85, 0.5, 0.2, 1), (0.6, 0.62, 0.65, 1)


class Skipped(Exception):
    pass


def stage():
    """Empty the scene, and let the viewport fill the window."""
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    with user.viewport():
        bpy.ops.screen.screen_full_area()
    yield from user.wait(6)
    space = user.area().spaces.active
    space.shading.color_type = "OBJECT"
    space.overlay.show_cursor = space.overlay.show_relationship_lines = False
    user.region("UI").active_panel_category = "Rotate"


def transform(location, rotation=(0, 0, 0), scale=(1, 1, 1)):
    return Matrix.LocRotScale(location, Euler(rotation), scale)


def part(name, primitive, color, matrix, **options):
    """Add and select a mesh primitive. Like a CAD import, it has its origin at the world's."""
    with user.viewport():
        getattr(bpy.ops.mesh, f"primitive_{primitive}_add")(**options)
    obj = user.window().view_layer.objects.active
    obj.name, obj.color = name, color
    obj.data.transform(matrix)
    return obj


def from_arrays(name, points, faces, color, matrix):
    obj = part(name, "plane", color, Matrix())
    obj.data.clear_geometry()
    obj.data.from_pydata(points, [], faces)
    obj.data.transform(matrix)
    return obj


def gear(name, teeth, color, matrix):
    """Add a gear with a module of 0.1, and a tooth on +X."""
    tooth = [(-0.125, -0.3), (0, -0.24), (0.1, -0.1), (0.1, 0.1), (0, 0.24), (-0.125, 0.3)]
    polar = [(teeth / 20 + r, 2 * pi * (i + a) / teeth) for i in range(teeth) for r, a in tooth]
    n = len(polar)
    points = [(r * cos(a), r * sin(a), z) for z in (-0.2, 0.2) for r, a in polar]
    sides = [(i, (i + 1) % n, (i + 1) % n + n, i + n) for i in range(n)]
    return from_arrays(name, points, [*sides, range(n)[::-1], range(n, 2 * n)], color, matrix)


def robot(name):
    """Import a robot's parts, and return them with the arrays that hold its true joints."""
    arrays = np.load(user.WORK / "robots" / f"{name}.npz")
    links = []
    for index, link in enumerate(arrays["links"]):
        points = arrays[f"vertices_{index}"].tolist()
        triangles = arrays[f"triangles_{index}"].tolist()
        color = (BLUE, STEEL)[index % 2]
        links.append(from_arrays(str(link), points, triangles, color, Matrix()))
    return links, arrays


def _sample(name):
    if not (path := user.WORK / "samples" / name).exists():
        raise Skipped
    return path


def stl(name, color, matrix):
    with user.viewport():
        bpy.ops.wm.stl_import(filepath=str(_sample(name)))
    obj = user.window().view_layer.objects.active
    obj.color = color
    obj.data.transform(matrix)
    return obj


def cad(name, color, matrix):
    arrays = np.load(_sample(f"cad/{name}.npz"))
    return from_arrays(
        name, arrays["vertices"].tolist(), arrays["triangles"].tolist(), color, matrix
    )
