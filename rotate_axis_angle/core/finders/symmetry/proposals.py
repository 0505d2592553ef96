"""Propose lines that could be a surface's axis of symmetry."""

import numpy as np

from ...vectors import Floats, basis_from_z, cross, length
from .samples import Samples

_LEAST_GAP = 0.08
"""How far an eigenvalue must be from the others, as a share of their size. None stands out in a
cube, a sphere, or whatever else has many axes."""

_SAME_DIRECTION = 0.05
"""The sine of the angle within which two proposals would be corrected to the same axis."""

_NORMAL_MOMENT_FLOOR = 0.3
"""It is added to the eigenvalues of the normals' moments about the center. On a sphere those are
all nearly zero, and their ratios are only noise."""

_ROUNDING_FLOOR = 5e-7
"""It is added to the other eigenvalues, of which two can be zero."""

_OUTLINE_DIRECTIONS = 120
"""An outline is measured in so many directions. The number divides by the common orders."""


def are_parallel(first: Floats, second: Floats) -> bool:
    """Return whether two unit directions stand for the same axis."""
    return bool(length(cross(first, second)) < _SAME_DIRECTION)


def propose_directions(samples: Samples) -> list[Floats]:
    """Return the distinct eigenvectors of three second moments, the most distinct first.

    An axis of symmetry is an eigenvector of every such moment. One moment is not enough, because
    for each there is a cylinder whose three eigenvalues are equal.
    """
    offsets = samples.points - samples.center
    offsets /= np.sqrt((offsets**2).sum(axis=1).mean())
    candidates = [
        *_eigenvectors_with_gaps(offsets, _ROUNDING_FLOOR),
        *_eigenvectors_with_gaps(samples.normals, _ROUNDING_FLOOR),
        *_eigenvectors_with_gaps(cross(offsets, samples.normals), _NORMAL_MOMENT_FLOOR),
    ]
    candidates.sort(key=lambda candidate: candidate[0], reverse=True)

    directions: list[Floats] = []
    for gap, direction in candidates:
        if gap > _LEAST_GAP and not any(are_parallel(direction, known) for known in directions):
            directions.append(direction)
    return directions


def propose_centers(samples: Samples, direction: Floats) -> list[Floats]:
    """Return points that an axis with this direction could pass through.

    A keyway moves the center of area, and a lug moves the center of the outline, so both are tried.
    """
    return [_outline_center(samples, direction), samples.center]


def _eigenvectors_with_gaps(vectors: Floats, floor: float) -> list[tuple[float, Floats]]:
    """Return each eigenvector of the vectors' second moment, after how distinct its value is."""
    values, columns = np.linalg.eigh(vectors.T @ vectors / len(vectors))
    lower_gap, upper_gap = np.diff(values) / ((values[1:] + values[:-1]) / 2 + floor)
    gaps = [lower_gap, min(lower_gap, upper_gap), upper_gap]
    return list(zip(gaps, columns.T, strict=True))


def _outline_center(samples: Samples, direction: Floats) -> Floats:
    """Return the Steiner point of the convex outline that is seen along the direction."""
    azimuths = np.linspace(0, 2 * np.pi, _OUTLINE_DIRECTIONS, endpoint=False)
    x, y, _ = basis_from_z(direction).T
    outward = np.outer(np.cos(azimuths), x) + np.outer(np.sin(azimuths), y)
    offsets = (samples.points - samples.center).T.astype(np.float32)
    extents = (outward.astype(np.float32) @ offsets).max(axis=1)
    center: Floats = samples.center + 2 * extents @ outward / len(outward)
    return center
