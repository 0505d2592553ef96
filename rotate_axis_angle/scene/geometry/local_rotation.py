"""A rotation in world space, expressed in the space of one object's points."""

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

_MIN_POINTS_FOR_BLOCKS = 1000
"""For fewer points, setting up the blocks of `points.transform` takes longer than the product."""

_RIGID_DISTORTION = 1e-5
"""The most distortion that rounding gives a rotation under an evenly scaled float32 matrix."""


@dataclass(frozen=True)
class LocalRotation:
    """The map that takes a point q to `linear @ q + offset`, in the points' own space."""

    linear: Floats
    offset: Floats
    """One offset (3,) for all points, or one for each point (n, 3)."""
    pivot_motion: Floats = field(default_factory=lambda: np.eye(4))
    """The 4x4 matrix that moves a pivot: the same map without the rotation itself."""
    selection: Bools | None = None
    """Which points rotate. None stands for all of them."""

    @property
    def shears(self) -> bool:
        """Whether the map distorts the points, as it does under an unevenly scaled object."""
        return bool(distortion(self.linear) > _RIGID_DISTORTION)

    @property
    def has_one_pivot(self) -> bool:
        return self.offset.ndim == 1

    def about_pivots(self, pivots: Floats) -> Self:
        """Return the same rotation with a separate pivot (n, 3) for each point."""
        offsets = transform_points(self.pivot_motion, pivots) - pivots @ self.linear.T
        return replace(self, offset=offsets)

    def mask(self, count: int) -> Bools:
        """Return which of `count` points rotate."""
        if self.selection is None:
            return np.ones(count, bool)
        return self.selection

    def of_selection(self) -> "LocalRotation":
        """Return the same map for an array that holds only the selected points."""
        if self.selection is None or self.has_one_pivot:
            return LocalRotation(self.linear, self.offset)
        return LocalRotation(self.linear, self.offset[self.selection])

    def apply_in_place(self, coordinates: Singles) -> None:
        """Rotate the selected rows of `coordinates` (n, 3). Raises `RotationError` on overflow."""
        if self.selection is not None:
            coordinates[self.selection] = self.of_selection().apply(coordinates[self.selection])
        elif self.has_one_pivot and len(coordinates) >= _MIN_POINTS_FOR_BLOCKS:
            points.transform(coordinates, self.linear, self.offset, coordinates)
        else:
            with np.errstate(over="ignore", invalid="ignore"):
                coordinates[:] = coordinates @ self.linear.T + self.offset
            points.require_finite(coordinates)

    def apply(self, coordinates: Singles) -> Singles:
        """Return a copy of `coordinates` (n, 3) in which the selected rows are rotated."""
        rotated = coordinates.copy()
        self.apply_in_place(rotated)
        return rotated

    def apply_to_normals(self, normals: Singles) -> Floats:
        """Return all the normals (n, 3) rotated, at the lengths that they have.

        They are multiplied by the inverse transpose, which keeps them normal under a shear.
        """
        before = normals.astype(np.float64)
        return unit(before @ np.linalg.inv(self.linear)) * length(before)[:, None]


def local_rotations(rotations: Rotations, before: Floats, now: Floats) -> Iterator[LocalRotation]:
    """Return each rotation in the space of its own points.

    `before` and `now` are the matrices (n, 4, 4) from those spaces to the world, at the start of
    the action and at present. Any change between the two is cancelled, so that the points end where
    the rotation alone would take them.
    """
    inverses, _ = inverse(now[:, :3, :3])
    linear, _ = rotations.in_local_space(before[:, :3, :3], inverses)

    # The origins are taken relative to the pivot. Far from the world's origin, a product of 4x4
    # matrices would subtract large numbers and leave only their rounding.
    old_origin = before[:, :3, 3] - rotations.pivot
    new_origin = now[:, :3, 3] - rotations.pivot
    rotated_origin = transform_vectors(rotations.linear, old_origin)
    offset = transform_vectors(inverses, rotated_origin + rotations.shift - new_origin)
    pivot_offset = transform_vectors(inverses, old_origin + rotations.shift - new_origin)
    pivot_motion = affine(inverses @ before[:, :3, :3], pivot_offset)
    return map(LocalRotation, linear, offset, pivot_motion)
