"""A body that turns and one that stays, prepared for searching."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import Bools, Floats, Ints
from .body import ANGLE, HEIGHT, RADIUS, Body
from .circles import Circles
from .tree import Tree

_WEAR = 0.003
"""The share of the reach by which surfaces that rub may be rough."""


@dataclass(frozen=True)
class Pairing:
    bodies: tuple[Body, Body]
    trees: tuple[Tree, Tree]
    circles: Circles
    """Those that both bodies are on."""
    reach: float
    """The moving body's greatest radius."""
    wear: Floats
    """`_WEAR` as a radius and a height, but never much of a thin body."""
    rounding: float
    """How far float32 may have moved a point."""
    flush: float
    """Within this distance two faces are level, and slide past each other."""

    @property
    def tolerance(self) -> float:
        """Within this distance a point is on a triangle."""
        return 1e-6 * self.reach

    def without(self, cells: Bools) -> Self:
        """Less the triangles that lie wholly on these circles."""
        moving, fixed = (
            tree.only(~self.circles.cover(cells, body.low[tree.rows], body.high[tree.rows]))
            for body, tree in zip(self.bodies, self.trees, strict=True)
        )
        return replace(self, trees=(moving, fixed))

    def around(self, boxes: Floats) -> Bools:
        """The circles of boxes (n, low and high, 2), with room for wear."""
        return self.circles.within(boxes[:, 0] - self.wear, boxes[:, 1] + self.wear)


def pair_up(moving: Floats, fixed: Floats, axis: Axis) -> Work[Pairing | None]:
    """None if the bodies have no circle in common."""
    bodies = (
        (yield from portion(Body.about(axis, moving), 0, 4)),
        (yield from portion(Body.about(axis, fixed), 1, 4)),
    )
    reach = float(bodies[0].high[:, RADIUS].max())
    rounding = 3e-7 * float(max(moving.max(), -moving.min()))
    flush = 1e-5 * reach + rounding
    seams = _on_seams(*bodies, flush), _on_seams(bodies[1], bodies[0], flush)
    for body, rows in zip(bodies, seams, strict=True):
        body.low[rows, HEIGHT] -= 2 * flush
        body.high[rows, HEIGHT] += 2 * flush

    lows = np.array([body.low[:, :ANGLE].min(axis=0) for body in bodies])
    highs = np.array([body.high[:, :ANGLE].max(axis=0) for body in bodies])
    low, high = lows.max(axis=0), highs.min(axis=0)

    trees = []
    for done, body in enumerate(bodies, 2):
        shared = ((body.low[:, :ANGLE] <= high) & (body.high[:, :ANGLE] >= low)).all(axis=1)
        if not shared.any():
            return None
        trees.append((yield from portion(Tree.grow(body, np.flatnonzero(shared)), done, 4)))

    wear = np.minimum(_WEAR * reach, 0.1 * (highs[0] - lows[0]))
    return Pairing(bodies, (trees[0], trees[1]), Circles(low, high), reach, wear, rounding, flush)


def _on_seams(body: Body, other: Body, flush: float) -> Ints:
    """The triangles of no height that are level with an edge loop of the other body.

    They overlap neither the faces above the loop nor those below, and would slip between them.
    """
    rows = np.flatnonzero(body.high[:, HEIGHT] - body.low[:, HEIGHT] <= flush)
    levels, low, high = body.low[rows, HEIGHT], other.low[:, HEIGHT], other.high[:, HEIGHT]
    flat = high - low <= flush

    def among(heights: Floats) -> Bools:
        before, after = np.searchsorted(np.sort(heights), [levels - flush, levels + flush])
        found: Bools = after > before
        return found

    # Where the other body has a face on that level, they slide on it.
    seams: Ints = rows[among(low[~flat]) & among(high[~flat]) & ~among(low[flat])]
    return seams
