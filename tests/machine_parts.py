"""Parts with a known symmetry about Z, as (points, triangles), and ways to wear them."""

import os
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.shapes import grid, lathe, unwelded

TILT, OFFSET = Rotation.from_rotvec((0.4, -0.9, 0.7)).as_matrix(), np.array((30.0, -20, 10))


def cad_part(name):
    """Return a real part's arrays, or skip the test if there are none."""
    path = Path(os.environ.get("ROTATE_AXIS_ANGLE_SAMPLES", ""), "cad", f"{name}.default.npz")
    if not path.exists():
        pytest.skip("ROTATE_AXIS_ANGLE_SAMPLES names no folder with the CAD parts")
    return np.load(path)


def joined(*shapes):
    starts = np.cumsum([0, *(len(points) for points, _ in shapes)])
    triangles = [each + start for (_, each), start in zip(shapes, starts, strict=False)]
    return np.concatenate([points for points, _ in shapes]), np.concatenate(triangles)


def shifted(shape, offset):
    return shape[0] + offset, shape[1]


def rotated(shape, angle, about=(0, 0, 1)):
    return Rotation.from_rotvec(np.multiply(about, angle)).apply(shape[0]), shape[1]


def block(low, high, cuts=1):
    """Return a box, each side of which is a grid of its own."""
    u, v = np.mgrid[: cuts + 1, : cuts + 1].reshape(2, -1) / cuts
    sides = [
        (np.roll(np.stack([u * 0 + far, *((v, u) if far else (u, v))], axis=1), axis, axis=1))
        for axis in range(3)
        for far in (0, 1)
    ]
    points, triangles = joined(*((side, grid(cuts + 1, cuts + 1)) for side in sides))
    return low + points * np.subtract(high, low), triangles


def ring(outer, inner, height, count, twist=0.0, layers=1):
    """Return the solid between two outlines. Each gives a radius for an azimuth and a height."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    up = np.linspace(0, height, layers + 1)
    rows = [(outer, z, twist * z) for z in up] + [(inner, z, 0) for z in (height, 0)]
    points = [
        np.stack([r * np.cos(angles + by), r * np.sin(angles + by), 0 * angles + z], axis=1)
        for outline, z, by in [*rows, rows[0]]
        for r in [outline(angles, z) + 0 * angles]
    ]
    return np.concatenate(points), grid(len(points), count, closed=True)


def bore(radius, keyway=False):
    return lambda angles, z: radius * (1 + 0.35 * keyway * (np.abs(angles - 1) < 0.3))


def gear(teeth, height=0.3, keyway=False, twist=0.0):
    def outline(angles, z):
        return 1 + 2.2 / teeth * (1.5 * np.cos(teeth * angles)).clip(-1, 1)

    return ring(outline, bore(0.25, keyway), height, 12 * teeth, twist, 8 if twist else 1)


def nut(sides=6, height=0.9):
    def outline(angles, z):
        return 1 / np.cos(angles % (2 * np.pi / sides) - np.pi / sides)

    return ring(outline, bore(0.55), height, 12 * sides)


def knob(ridges=36):
    """Return a knob with a diamond knurl."""

    def outline(angles, z):
        return 1 + 0.02 * np.cos(ridges * angles) * np.cos(8 * np.pi * z)

    return ring(outline, bore(0.3, keyway=True), 1, 4 * ridges, layers=16)


def tire(blocks=28):
    """Return a tire with two rows of tread, half a block apart."""
    around = np.linspace(0, 2 * np.pi, 25)
    points, triangles = lathe(np.c_[1 + 0.3 * np.cos(around), 0.35 * np.sin(around)], 8 * blocks)
    x, y, z = points.T
    raised = (np.hypot(x, y) > 1.15) & (np.sin(blocks * np.arctan2(y, x) + 0.1) * z > 1e-9)
    points[raised, :2] *= 1.04
    return points, triangles


def propeller(blades=3):
    """Return a propeller whose blades are loose, and reach into the hub."""
    points, triangles = block((0.1, -0.1, -0.01), (1.5, 0.2, 0.01), 6)
    points[:, 1] *= 1.3 - 0.6 * points[:, 0]
    points = Rotation.from_rotvec(np.outer(0.9 - 0.4 * points[:, 0], (1, 0, 0))).apply(points)
    hub = lathe([(0, -0.2), (0.25, -0.2), (0.25, 0.2), (0, 0.5)], 32)
    return joined(
        *(rotated((points, triangles), 2 * np.pi * i / blades) for i in range(blades)), hub
    )


def tilted(shape):
    """Return the shape tilted, moved and rounded to float32, as in an exported assembly."""
    return (shape[0] @ TILT.T + OFFSET).astype(np.float32).astype(float), shape[1]


def shaken(shape, sigma):
    """Return the shape with noise on its vertices. Those that coincide stay together."""
    unique, back = np.unique(shape[0].round(5), axis=0, return_inverse=True)
    noisy = unique + np.random.default_rng(1).normal(0, sigma, unique.shape)
    return noisy[back.ravel()], shape[1]


def split_at_random(shape):
    """Return the same surface, with some of its triangles cut in three."""
    points, triangles = shape
    rng = np.random.default_rng(1)
    cut = rng.random(len(triangles)) < 0.3 + 0.3 * np.sign(points[triangles[:, 0], 0] - OFFSET[0])
    inner = np.einsum("ij,ijk->ik", rng.dirichlet(np.ones(3), cut.sum()), points[triangles[cut]])
    new = len(points) + np.arange(cut.sum())
    thirds = [np.c_[np.roll(triangles[cut], i, axis=1)[:, :2], new] for i in range(3)]
    return np.concatenate([points, inner]), np.concatenate([triangles[~cut], *thirds])


WEAR = {
    "tilted": tilted,
    "unwelded": lambda shape: unwelded(*split_at_random(tilted(shape))),
    "rounded": lambda shape: (tilted(shape)[0].round(3), shape[1]),
    "noisy": lambda shape: tilted(shaken(shape, 0.002)),
}
