"""Which pairs of triangles can meet within a range of angles, by a tree of bounds on each side."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...progress import Work
from ...vectors import Bools, Floats, Ints
from .body import ANGLE, HEIGHT, RADIUS, Body

_BATCH = 4096
"""Pairs that are handled at once: enough for numpy, and few enough to stop early."""


@dataclass(frozen=True)
class Tree:
    """A complete binary tree. The children of node i are 2 i and 2 i + 1 of the next level."""

    rows: Ints
    """The triangle of each leaf."""
    levels: list[Floats]
    """From the root down, (6, nodes): the low bounds and then the negated high ones."""

    @classmethod
    def grow(cls, body: Body, rows: Ints) -> Work[Self]:
        """Over these triangles, by halving each node across its longest side."""
        depth = (len(rows) - 1).bit_length()
        padded = np.resize(rows, 1 << depth)
        centers = (body.low[padded] + body.high[padded]).T.astype(np.float32, order="C")
        centers[ANGLE] *= centers[RADIUS].mean() / 2
        order = np.arange(1 << depth)
        for level in range(depth - 1):
            yield level / depth
            nodes = centers.take(order, axis=1).reshape(3, 1 << level, -1)
            keys = nodes[np.ptp(nodes, axis=2).argmax(axis=0), np.arange(1 << level)]
            halves = np.argpartition(keys, keys.shape[1] // 2, axis=1)
            order = np.take_along_axis(order.reshape(keys.shape), halves, axis=1).ravel()
        leaves = np.concatenate([body.low[padded[order]].T, -body.high[padded[order]].T])
        return cls(padded[order], [leaves]).only(order < len(rows))

    def only(self, leaves: Bools) -> Self:
        levels = [np.where(leaves, self.levels[-1], 1e30)]
        while levels[0].shape[1] > 1:
            levels.insert(0, np.minimum(levels[0][:, ::2], levels[0][:, 1::2]))
        return type(self)(self.rows, levels)


@dataclass
class Window:
    """The angles to search. The end may be drawn in while the search runs."""

    start: float
    end: float
    overlap: float
    """How far radii and heights must overlap. Faces that only slide on each other never do."""
    slack: float = 0.0
    """A distance by which every meeting counts as later than it is."""


def pairs(moving: Tree, fixed: Tree, window: Window) -> Iterator[tuple[Ints, Ints, float]]:
    """Batches of both sides' triangles, the earliest roughly first, and the share that is done."""
    depths = len(moving.levels) - 1, len(fixed.levels) - 1
    root = np.zeros(1, np.intp)
    soonest = _soonest(moving.levels[0], fixed.levels[0], window)
    stack, done = [(0, root, root, soonest, 1.0)], 0.0
    while stack:
        level, a, b, soonest, share = stack.pop()
        if not (open_ := soonest <= window.end).any():
            done += share
            continue
        a, b = a[open_], b[open_]
        if level == max(depths):
            done += share
            yield moving.rows[a], fixed.rows[b], done
            continue

        level += 1
        if level <= depths[0]:
            a, b = np.concatenate([2 * a, 2 * a + 1]), np.tile(b, 2)
        if level <= depths[1]:
            a, b = np.tile(a, 2), np.concatenate([2 * b, 2 * b + 1])
        soonest = _soonest(
            moving.levels[min(level, depths[0])].take(a, axis=1),
            fixed.levels[min(level, depths[1])].take(b, axis=1),
            window,
        )
        kept = np.flatnonzero(soonest <= window.end)
        batches = np.array_split(kept[np.argsort(soonest[kept])], len(kept) // _BATCH + 1)
        stack += [(level, a[i], b[i], soonest[i], share / len(batches)) for i in batches[::-1]]
        yield root[:0], root[:0], done


def _soonest(a: Floats, b: Floats, window: Window) -> Floats:
    """The first angle in the window at which bounds (6, n) overlap, or infinity."""
    # With the high bounds negated, each sum is minus the overlap on one side.
    ahead, behind = b[:3] + a[3:], a[:3] + b[3:]
    gaps = np.maximum(ahead[:ANGLE], behind[:ANGLE])
    meet = np.maximum(gaps[RADIUS], gaps[HEIGHT]) < -window.overlap
    until_parting = -behind[ANGLE] - window.start + 1e-9
    until_parting -= 2 * np.pi * np.floor(until_parting / (2 * np.pi))
    soonest = window.start + np.maximum(until_parting + ahead[ANGLE] + behind[ANGLE] - 2e-9, 0)
    if window.slack:
        soonest += window.slack / np.maximum(-np.maximum(a[3 + RADIUS], b[3 + RADIUS]), 1e-30)
    return np.where(meet, soonest, np.inf)
