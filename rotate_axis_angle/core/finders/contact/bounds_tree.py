"""Find the pairs of triangles that can meet within a range of angles.

Each mesh has a bounding volume hierarchy, whose volumes are ranges of radius, height and azimuth.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ...progress import Work
from ...vectors import Bools, Floats, Ints
from .cylindrical_mesh import AZIMUTH, HEIGHT, RADIUS, CylindricalMesh

_PAIRS_PER_BATCH = 4096
"""Enough for numpy to be efficient, and few enough for a search to stop early."""

# The rows of a level. Each row of a node is the minimum of that row of its two children.
_LOW = slice(0, 3)
_NEGATED_HIGH = slice(3, 6)
_RUBS = 6
"""1 if all the node's triangles are on or beside a surface that rubs, and otherwise 0."""
_ONLY_RUBS = 7
"""1 if they also lie wholly within the radii and heights at which it rubs."""

_AZIMUTH_MARGIN = 1e-9
"""In radians. It keeps rounding from hiding nodes that only just overlap."""

_EMPTY = 1e30
"""The value of every row in a leaf without a triangle, which gives bounds that overlap nothing."""


@dataclass(frozen=True)
class BoundsTree:
    """A complete binary tree. The children of node i are 2 i and 2 i + 1 of the next level."""

    triangles: Ints
    """The triangle of each leaf. Some repeat to fill the tree, and those leaves are empty."""
    levels: list[Floats]
    """An array (8, nodes) for each level, from the root down."""

    @classmethod
    def build(cls, mesh: CylindricalMesh, triangles: Ints) -> Work[Self]:
        """Return a tree over these triangles, made by halving each node across its longest side."""
        depth = (len(triangles) - 1).bit_length()
        padded = np.resize(triangles, 2**depth)
        centers = ((mesh.low[padded] + mesh.high[padded]) / 2).T.astype(np.float32, order="C")
        centers[AZIMUTH] *= centers[RADIUS].mean()  # As a length, it compares with the other two.

        order = np.arange(2**depth, dtype=np.intp)
        for level in range(depth - 1):
            yield level / depth
            nodes = centers.take(order, axis=1).reshape(3, 2**level, -1)
            longest_sides = np.ptp(nodes, axis=2).argmax(axis=0)
            keys = nodes[longest_sides, np.arange(2**level, dtype=np.intp)]
            halves = np.argpartition(keys, keys.shape[1] // 2, axis=1)
            order = np.take_along_axis(order.reshape(keys.shape), halves, axis=1).ravel()

        leaves = np.zeros((_ONLY_RUBS + 1, len(order)))
        leaves[_LOW] = mesh.low[padded[order]].T
        leaves[_NEGATED_HIGH] = -mesh.high[padded[order]].T
        leaves[:, order >= len(triangles)] = _EMPTY
        return cls(padded[order], _levels_above(leaves))

    def with_rubbing(self, rubs: Bools, only_rubs: Bools) -> Self:
        """Return the tree with these marks, each of which has a value for every triangle.

        A surface *rubs* if it stays in touch with the other mesh from the start, as a pin does in
        its bore. `rubs` marks its triangles and their neighbors. `only_rubs` marks those that can
        touch nothing else. A triangle that only rubs is never paired with one that rubs. Otherwise
        each facet of a pin would be tested against each facet of its bore.
        """
        leaves = self.levels[-1].copy()
        leaves[_RUBS] = rubs[self.triangles]
        leaves[_ONLY_RUBS] = only_rubs[self.triangles]
        return type(self)(self.triangles, _levels_above(leaves))

    @property
    def depth(self) -> int:
        return len(self.levels) - 1

    def nodes(self, level: int, indices: Ints) -> Floats:
        """Return these nodes of a level, or of the leaves if the tree is not so deep."""
        return self.levels[min(level, self.depth)].take(indices, axis=1)


def _levels_above(leaves: Floats) -> list[Floats]:
    """Return all levels of a tree with these leaves, from the root down."""
    levels = [leaves]
    while levels[0].shape[1] > 1:
        levels.insert(0, np.minimum(levels[0][:, ::2], levels[0][:, 1::2]))
    return levels


@dataclass
class Sweep:
    """The range of angles to search. The caller may lower `end` while the search runs."""

    start: float
    end: float
    least_overlap: float
    """The length by which radii and heights must overlap. It leaves out faces that are flush."""
    ignored_depth: float = 0.0
    """A touch that goes no deeper than this length is no contact. So each meeting counts as later
    than it is, by the angle that it takes to go this deep."""


class _Batch(NamedTuple):
    """Pairs of nodes on one level that are waiting to be searched."""

    level: int
    moving: Ints
    fixed: Ints
    earliest: Floats
    """The first angle at which each pair can meet."""
    share: float
    """The share of the whole search that the batch stands for."""


def candidate_pairs(
    moving: BoundsTree, fixed: BoundsTree, sweep: Sweep
) -> Iterator[tuple[Ints, Ints, float]]:
    """Yield batches of moving and fixed triangles that may meet, and the share that is done.

    Those that can meet earliest tend to come first. Some batches are empty, so that the caller can
    show progress while the trees are descended.
    """
    root = np.zeros(1, np.intp)
    nothing = np.empty(0, np.intp)
    stack = [_Batch(0, root, root, _earliest(moving.levels[0], fixed.levels[0], sweep), 1.0)]
    done = 0.0
    while stack:
        batch = stack.pop()
        in_range = batch.earliest <= sweep.end
        a, b = batch.moving[in_range], batch.fixed[in_range]
        if not len(a):
            done += batch.share
            continue
        if batch.level == max(moving.depth, fixed.depth):
            done += batch.share
            yield moving.triangles[a], fixed.triangles[b], done
            continue

        level = batch.level + 1
        if level <= moving.depth:
            a, b = np.concatenate([2 * a, 2 * a + 1]), np.tile(b, 2)
        if level <= fixed.depth:
            a, b = np.tile(a, 2), np.concatenate([2 * b, 2 * b + 1])
        earliest = _earliest(moving.nodes(level, a), fixed.nodes(level, b), sweep)
        kept = np.flatnonzero(earliest <= sweep.end)
        parts = np.array_split(kept[np.argsort(earliest[kept])], len(kept) // _PAIRS_PER_BATCH + 1)
        for part in reversed(parts):
            stack.append(_Batch(level, a[part], b[part], earliest[part], batch.share / len(parts)))
        yield nothing, nothing, done


def _earliest(moving: Floats, fixed: Floats, sweep: Sweep) -> Floats:
    """Return the first angle from the sweep's start at which nodes overlap, or infinity."""
    # These are the gaps on the two sides of the moving node. They are negative where they overlap.
    ahead = fixed[_LOW] + moving[_NEGATED_HIGH]
    behind = moving[_LOW] + fixed[_NEGATED_HIGH]
    gaps = np.maximum(ahead, behind)
    can_meet = np.maximum(gaps[RADIUS], gaps[HEIGHT]) < -sweep.least_overlap
    can_meet &= (moving[_ONLY_RUBS] == 0) | (fixed[_RUBS] == 0)
    can_meet &= (fixed[_ONLY_RUBS] == 0) | (moving[_RUBS] == 0)

    # The nodes overlap through the sum of their two widths. That repeats in every full turn.
    widths = -(ahead[AZIMUTH] + behind[AZIMUTH]) + 2 * _AZIMUTH_MARGIN
    until_parting = -behind[AZIMUTH] - sweep.start + _AZIMUTH_MARGIN
    until_parting -= 2 * np.pi * np.floor(until_parting / (2 * np.pi))
    earliest = sweep.start + np.maximum(until_parting - widths, 0)

    if sweep.ignored_depth:
        radii = -np.maximum(moving[_NEGATED_HIGH][RADIUS], fixed[_NEGATED_HIGH][RADIUS])
        earliest += sweep.ignored_depth / np.maximum(radii, 1e-30)
    return np.where(can_meet, earliest, np.inf)
