"""The operator, scene update included, beside Blender's own code. The core beside SciPy."""

import bpy
import numpy as np
from mathutils import Matrix
from scipy.spatial.transform import Rotation

from rotate_axis_angle import core

from .common import ANGLE, DIRECTION, PIVOT, built_in, grid, header, many_objects, ours, race, row

AXIS = core.Axis(DIRECTION, PIVOT)


def objects(count, rounds):
    many_objects(count)
    return race(ours, built_in, rounds=rounds)


def mesh(count, rounds):
    data, matrix = grid(count).data, Matrix(AXIS.matrix(ANGLE).tolist())

    def transform():
        data.transform(matrix, shape_keys=True)
        data.update()
        bpy.context.view_layer.update()

    return race(lambda: ours("MESH"), transform, rounds=rounds)


def edit_mode(count, rounds):
    grid(count)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    return race(ours, built_in, rounds=rounds)


def points(count, rounds):
    cloud = np.random.default_rng(0).normal(size=(count, 3)).astype(np.float32)

    def with_scipy():
        rotation = Rotation.from_rotvec(AXIS.direction * ANGLE)
        return (rotation.apply(cloud - AXIS.pivot) + AXIS.pivot).astype(np.float32)

    return race(lambda: AXIS.rotate(cloud, ANGLE), with_scipy, rounds=rounds)


def matrices(count, rounds):
    vectors = np.random.default_rng(0).normal(size=(count, 3))
    angles = np.linalg.norm(vectors, axis=1)
    return race(
        lambda: core.rotation_matrix(vectors, angles),
        lambda: Rotation.from_rotvec(vectors).as_matrix(),
        rounds=rounds,
    )


WORK = [
    ("10,000 objects", "built-in Rotate", objects, 10_000, 15),
    ("1M vertices, Object Mode", "`Mesh.transform`", mesh, 10**6, 41),
    ("1M vertices, Edit Mode", "built-in Rotate", edit_mode, 10**6, 7),
    ("1M float32 points", "SciPy `apply`", points, 10**6, 41),
    ("1M matrices", "SciPy `from_rotvec`", matrices, 10**6, 15),
]


def run():
    header("work", "baseline", "ours, ms", "baseline, ms", "ratio")
    for name, against, work, count, rounds in WORK:
        mine, theirs = work(count, rounds)
        row(name, against, f"{mine:.1f}", f"{theirs:.1f}", f"{mine / theirs:.2f}")
