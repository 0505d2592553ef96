"""Connected components and groups of indices, without a Python loop over the elements."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..vectors import Ints


def components(count: int, edges: Ints) -> Ints:
    """Return, for each of `count` nodes, the lowest node that the edges (m, 2) connect it to.

    This is the union-find algorithm, with all edges handled at once in each round.
    """
    roots = np.arange(count, dtype=np.intp)
    first, second = edges.T
    while True:
        apart = first != second
        if not apart.any():
            return roots
        first, second = first[apart], second[apart]
        roots[np.maximum(first, second)] = np.minimum(first, second)
        roots = _follow_to_roots(roots)
        first, second = roots[first], roots[second]


def _follow_to_roots(parents: Ints) -> Ints:
    """Return the root of each node in a forest. A root is its own parent."""
    while True:
        grandparents = parents[parents]
        if np.array_equal(grandparents, parents):
            return parents
        parents = grandparents


@dataclass(frozen=True)
class Groups:
    """Lists of indices with different lengths, stored one after another in a single array."""

    members: Ints
    starts: Ints
    """Where each list begins in `members`, followed by where the last one ends."""

    @classmethod
    def by_label(cls, labels: Ints, count: int) -> Self:
        """Return one group for each of `count` labels, with the positions that have that label."""
        starts = np.zeros(count + 1, np.intp)
        starts[1:] = np.bincount(labels, minlength=count).cumsum()
        return cls(np.argsort(labels, kind="stable"), starts)

    def gather(self, groups: Ints) -> tuple[Ints, Ints]:
        """Return the members of several groups, and the position in `groups` that each is from."""
        starts = self.starts[groups]
        positions, sources = expand_ranges(starts, self.starts[groups + 1] - starts)
        return self.members[positions], sources


def expand_ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Return all the integers in several ranges, and the number of the range that each is from."""
    sources = np.repeat(np.arange(len(starts), dtype=np.intp), counts)
    shifts = starts - counts.cumsum(dtype=np.intp) + counts
    return shifts[sources] + np.arange(len(sources), dtype=np.intp), sources
