"""Score Pick on single parts, whose true surfaces are known."""

import zlib
from dataclasses import dataclass, fields

import numpy as np
from scipy.spatial.transform import Rotation

from rotate_axis_angle import api
from tests.support import add_mesh, under, world

from .common import answer_of, choose_by_area, empty_the_file
from .verdicts import Outcome, judge

ROUND_KINDS = ("cylinder", "cone", "torus", "revolution")
SURFACES_PER_PART = 10
CLICKS_PER_SURFACE = 2

SHIFT_TOLERANCE = 0.02
"""How far an axis may be from the true one, as a fraction of the surface's radius."""
NOISE = 0.002
"""The standard deviation of the noise in a worn part, as a fraction of its median radius."""
QUANTIZATION_STEPS = 2**14
"""Compressed glTF stores each coordinate in this many steps by default."""


@dataclass
class KnownPart:
    """A mesh and its true surfaces. An .npz file with these arrays can be scored too."""

    vertices: np.ndarray
    triangles: np.ndarray
    face: np.ndarray
    """For each triangle, the index of its true surface, or −1 if that is not known."""
    kind: np.ndarray
    """For each surface, "plane", one of `ROUND_KINDS`, or another word, which is not scored."""
    direction: np.ndarray
    """For each surface, its normal or the direction of its axis."""
    origin: np.ndarray
    """For each surface, a point of its axis."""
    radius: np.ndarray
    """For each surface, its mean distance from the axis."""

    @classmethod
    def from_arrays(cls, arrays):
        return cls(*(arrays[field.name] for field in fields(cls)))


def as_exported(part, rng):
    return part.vertices


def quantized(part, rng):
    step = np.ptp(part.vertices, axis=0).max() / QUANTIZATION_STEPS
    rotation = Rotation.random(random_state=rng)  # So that the grid is not square to the part.
    return rotation.inv().apply(np.round(rotation.apply(part.vertices) / step) * step)


def noisy(part, rng):
    """Return the vertices with noise. Vertices that coincided stay together."""
    deviation = NOISE * np.median(part.radius[np.isin(part.kind, ROUND_KINDS)])
    size = np.ptp(part.vertices, axis=0).max()
    positions, indices = np.unique((part.vertices / size).round(6), axis=0, return_inverse=True)
    return part.vertices + rng.normal(0, deviation, positions.shape)[indices.ravel()]


WEAR = {"clean": as_exported, "quantized": quantized, "noisy": noisy}


def score_pick(name, part):
    """Yield the outcomes of clicks on the part, clean and worn."""
    seed = zlib.crc32(name.encode())
    for wear, wear_out in WEAR.items():
        if wear != "clean" and not np.isin(part.kind, ROUND_KINDS).any():
            continue
        rng = np.random.default_rng(seed)
        clicks = _choose_clicks(part, rng)
        empty_the_file()
        obj = add_mesh(wear_out(part, rng), part.triangles, rotation_euler=rng.uniform(-3, 3, 3))
        matrix = world(obj)
        for triangle in clicks:
            kind = part.kind[part.face[triangle]]
            if kind == "plane" and wear != "clean":
                continue
            axis = answer_of(api.axis_at_face, obj, triangle)
            verdict = _judge_click(axis, part, triangle, matrix)
            row = f"Pick, {wear} round faces"
            if kind == "plane":
                row = "Pick, flat faces"
            yield Outcome(row, verdict, f"{name}, face {triangle} ({kind})")


def _choose_clicks(part, rng):
    """Return the indices of some triangles, on some of the part's flat and round surfaces."""
    corners = part.vertices[part.triangles].astype(np.float64)
    # The tolerance is a share of the radius, so a surface whose radius is unknown cannot be judged.
    is_round = np.isin(part.kind, ROUND_KINDS) & (part.radius > 0)
    surfaces = np.flatnonzero(is_round | (part.kind == "plane"))
    clicks = []
    for surface in rng.permutation(surfaces)[:SURFACES_PER_PART]:
        candidates = np.flatnonzero(part.face == surface)
        clicks += choose_by_area(rng, corners, candidates, CLICKS_PER_SURFACE)
    return clicks


def _judge_click(axis, part, triangle, matrix):
    surface = part.face[triangle]
    direction = matrix[:3, :3] @ part.direction[surface]
    origin = under(matrix, part.origin[surface])
    if part.kind[surface] == "plane":
        return judge(axis, direction, origin, np.inf)  # Any normal of a plane is right.
    clicked = under(matrix, part.vertices[part.triangles[triangle]].mean(axis=0))
    level_with_click = origin + direction * ((clicked - origin) @ direction)
    return judge(axis, direction, level_with_click, SHIFT_TOLERANCE * part.radius[surface])
