"""The drawing code, offscreen, on whichever release the tests run on."""

import ctypes.util
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

SCRIPT = """
import os, sys
import numpy as np
from tests.offscreen import FROM_ABOVE, SIZE, gpu, picture, with_a_gpu
from rotate_axis_angle.core import Axis
from rotate_axis_angle.core.view import preview_meshes
from rotate_axis_angle.ui.viewport.painter import Painter, Palette

paint = Painter(*FROM_ABOVE, np.array([SIZE, SIZE]), Palette((1, 0, 0), (0, 1, 0), (1, 1, 1)))
box = preview_meshes.box(np.full(3, -1.0), np.full(3, 1.0))
tipped = Axis((1, 0, 0)).matrix(0.5)
wall = np.array([(0, -4, 3), (0, 4, 3), (4, 0, 3.0)])


def behind_a_wall():
    from gpu_extras.batch import batch_for_shader

    shader = gpu.shader.from_builtin("UNIFORM_COLOR")
    shader.uniform_float("color", (0, 0, 1, 1))
    gpu.matrix.reset()
    gpu.state.depth_test_set("LESS")
    gpu.state.depth_mask_set(True)
    corners = (wall @ FROM_ABOVE[0][:3, :3]).tolist()
    batch_for_shader(shader, "TRIS", {"pos": corners}).draw(shader)
    paint.ghosts([(box, tipped)])


scenes = {
    "ghost": lambda: paint.ghosts([(box, tipped)]),
    "stack": lambda: paint.ghosts([(box, Axis((0, 0, 1)).matrix(i)) for i in range(50)]),
    "wall": behind_a_wall,
    "marks": lambda: (paint.tint(wall), paint.axis(Axis((0, 1, 0), (-2, -3, 0)), (1, 1, 1))),
}
np.savez(sys.argv[1], **with_a_gpu(lambda: {name: picture(draw) for name, draw in scenes.items()}))
os._exit(0)
"""


@pytest.fixture(scope="module")
def pictures(tmp_path_factory):
    if sys.platform == "linux" and not ctypes.util.find_library("EGL"):
        pytest.skip("Drawing without a window needs EGL")
    path = tmp_path_factory.mktemp("offscreen") / "pictures.npz"
    command = [sys.executable, "-c", SCRIPT, path]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return np.load(path)


def at(picture, x, y):
    return picture[round(100 + 25 * y), round(100 + 25 * x)]


def test_the_ghost_is_shaded_and_has_no_diagonals(pictures):
    ghost = pictures["ghost"]
    top, side, outside = (at(ghost, 0.3, y)[1] for y in (-0.5, 0.9, 2))
    assert outside == 0 < min(top, side)
    assert abs(top - side) > 5
    assert np.ptp(ghost[70:105, 80:120, 1]) <= 1
    assert ghost[90, 70:80, 1].max() > top + 50


def test_fifty_ghosts_are_no_denser_than_one(pictures):
    assert 0 < at(pictures["stack"], 0, 0)[1] < 0.56 * 255


def test_the_scene_hides_the_ghost(pictures):
    assert tuple(at(pictures["wall"], 0.5, -0.5)) == (0, 0, 255)
    assert at(pictures["wall"], -0.5, -0.5)[1] == at(pictures["ghost"], -0.5, -0.5)[1] > 0


def test_a_tint_and_an_axis(pictures):
    marks = pictures["marks"]
    assert 40 < at(marks, 1, 0)[0] < 200
    assert at(marks, -2, 0).min() > 100
    assert not at(marks, -1, 0).any()
