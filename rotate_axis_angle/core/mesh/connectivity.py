"""Connected components and groups, without a Python loop over the nodes."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..vectors import Ints


def components(count: int, edges: Ints) -> Ints:
    """For each of `count` nodes, the lowest node that the edges (m, 2) connect it to."""
    labels = np.arange(count)
    a, b = edges.T
    while (apart := a != b).any():
        a, b = a[apart], b[apart]
        labels[np.maximum(a, b)] = np.minimum(a, b)
        while not np.array_equal(jumped := labels[labels], labels):
            labels = jumped
        a, b = labels[a], labels[b]
    return labels


@dataclass(frozen=True)
class Groups:
    """Lists of different lengths, end to end."""

    members: Ints
    starts: Ints
    """Where each list begins, and where the last one ends."""

    @classmethod
    def by_label(cls, labels: Ints, count: int) -> Self:
        """For each of `count` labels, the positions that have it."""
        sizes = np.bincount(labels, minlength=count)
        return cls(np.argsort(labels, kind="stable"), np.concatenate([[0], sizes.cumsum()]))

    def gather(self, groups: Ints) -> tuple[Ints, Ints]:
        """The members of several groups, and for each the position of its group among those."""
        counts = self.starts[groups + 1] - self.starts[groups]
        owners = np.repeat(np.arange(len(groups)), counts)
        shifts = self.starts[groups] - counts.cumsum() + counts
        return self.members[shifts[owners] + np.arange(len(owners))], owners
