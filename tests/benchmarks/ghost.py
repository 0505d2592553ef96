"""The ghost of a million faces: preparing it, and drawing it at a new angle."""

import time

import bpy
import numpy as np

from rotate_axis_angle.core.rotation_batch import Rotations
from rotate_axis_angle.scene.preview import ghost_shapes
from rotate_axis_angle.ui.viewport import painter, preview
from tests.offscreen import FROM_ABOVE, picture, with_a_gpu

from .common import header, race, row
from .hover import SHAPES


def run():
    header("mesh", "preparing, s", "triangles", "a new angle, ms")
    for name in ("torus", "free-form"):
        SHAPES[name]()
        depsgraph = bpy.context.evaluated_depsgraph_get()
        start = time.perf_counter()
        ghost = ghost_shapes.of_owners({bpy.data.objects[0]: 0}, depsgraph, preview.MOST_TRIANGLES)
        seconds = time.perf_counter() - start
        row(name, f"{seconds:.2f}", f"{len(ghost.mesh.triangles):,}", f"{redraw(ghost):.0f}")


def redraw(ghost):
    colors = painter.Palette(*[(1, 1, 1)] * 3)
    paint = painter.Painter(*FROM_ABOVE, np.array([1000, 1000]), colors)
    angles = iter(range(100))

    def draw():
        paint.ghosts([ghost.after(Rotations.of(1, (0, 0, 1), (0, 0, 0), next(angles)))])

    def timed():
        (milliseconds,) = race(lambda: picture(draw, 1000), rounds=9)
        painter.release()
        return milliseconds

    return with_a_gpu(timed)
