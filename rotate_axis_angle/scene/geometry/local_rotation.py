"""A turn in the world, as the points of one object see it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ...core import points
from ...core.rotation_batch import Rotations
from ...core.vectors import (
    Bools,
    Floats,
    Singles,
    affine,
    distortion,
    inverse,
    length,
    transform_points,
    transform_vectors,
    unit,
)

_IN_BLOCKS_FROM = 1000
"""For fewer points, setting up the blocks takes longer than the product."""


@dataclass(frozen=True)
class LocalRotation:
    """q -> linear q + offset, in the points' own space."""

    linear: Floats
    offset: Floats
    """(3,), or one for each point."""
    travel: Floats = field(default_factory=lambda: np.eye(4))
    """The same without the rotation, as a 4x4 matrix: what becomes of a point on the axis."""
    chosen: Bools | None = None
    """The points that turn, if not all."""

    @property
    def skews(self) -> bool:
        """Under uneven object scale, a turn that is rigid in the world is a shear in the data."""
        return bool(distortion(self.linear) > 1e-5)

    def about(self, pivots: Floats) -> Self:
        """The same turn, with a pivot of its own for each point."""
        return replace(self, offset=transform_points(self.travel, pivots) - pivots @ self.linear.T)

    def among(self, count: int) -> Bools:
        """Which of so many points turn."""
        return np.ones(count, bool) if self.chosen is None else self.chosen

    def move(self, coordinates: Singles) -> None:
        """Turn the chosen among all points' coordinates, in place."""
        if self.chosen is None and self.offset.ndim == 1 and len(coordinates) >= _IN_BLOCKS_FROM:
            points.transform(coordinates, self.linear, self.offset, coordinates)
            return
        chosen = slice(None) if self.chosen is None else self.chosen
        offset = self.offset if self.offset.ndim == 1 else self.offset[chosen]
        with np.errstate(over="ignore", invalid="ignore"):
            coordinates[chosen] = coordinates[chosen] @ self.linear.T + offset
        points.require_finite(coordinates[chosen])

    def moved(self, coordinates: Singles) -> Singles:
        self.move(copy := coordinates.copy())
        return copy

    def normals(self, normals: Singles) -> Floats:
        """The turned normals. They go by the inverse transpose, and keep their length."""
        before = normals.astype(np.float64)
        return unit(before @ np.linalg.inv(self.linear)) * length(before)[:, None]


def local_rotations(turns: Rotations, before: Floats, now: Floats) -> Iterator[LocalRotation]:
    """The turns in the points' own spaces, given those spaces' matrices at the start and now."""
    inverses = inverse(now[:, :3, :3])[0]
    linear, _ = turns.in_local_space(before[:, :3, :3], inverses)
    # From the arms, not from the matrices: at map coordinates those cancel to noise.
    start, end = before[:, :3, 3] - turns.pivot, now[:, :3, 3] - turns.pivot
    offset = transform_vectors(inverses, transform_vectors(turns.linear, start) + turns.shift - end)
    travel = affine(
        inverses @ before[:, :3, :3], transform_vectors(inverses, start + turns.shift - end)
    )
    return map(LocalRotation, linear, offset, travel)
