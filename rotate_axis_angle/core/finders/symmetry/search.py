"""The axis about which a surface repeats, or is round.

Moments of the surface propose lines, the spectrum about each proposes orders, and turning the
surface onto itself corrects the line and has the last word.
"""

from dataclasses import dataclass

import numpy as np

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import Floats, Ints, area_vectors, basis_from_z, canonical_direction, cross, length
from .fit import Trial
from .order import Repeat, repeats
from .samples import Samples, rim_of

_DISTINCT = 0.08
"""How far a moment must stand out. None does in a cube, a sphere, or whatever has many axes."""

_ALIKE = 0.03
"""Two-fold axes whose shares are closer than this are as good as each other."""

_FLAT = 1e-3
"""The thickness of a sheet, as a share of its width."""

_EXACT = 1e-4
"""A tolerance that is not worth mentioning."""

_ROUND = Repeat(0, faint=True)


@dataclass(frozen=True)
class Symmetry:
    axis: Axis
    order: int
    """How many times the part repeats in a full turn, or 0 if it is round."""
    tolerance: float = 0.0
    """Radians by which the mesh's roughness may put the direction off. Zero for an exact fit."""


@dataclass(frozen=True)
class _Verified:
    trial: Trial
    order: int
    share: float
    """Of the walls, that fits."""


def symmetry_of(points: Floats, triangles: Ints, areas: Floats) -> Work[Symmetry | None]:
    """None if there is no axis, or several alike. The pivot is halfway along the part."""
    if not areas.any():
        return None
    samples = Samples(points, triangles, areas)
    spreads, axes = np.linalg.eigh(np.cov(samples.points.T))
    if spreads[0] < _FLAT**2 * spreads[1]:
        # A flat sheet turns onto itself through any angle. Its outline is all there is to go by.
        points, triangles = rim_of(points, triangles, 0.1 * np.sqrt(spreads[1]) * axes[:, 0])
        if not (areas := length(area_vectors(points, triangles))).any():
            return None
        samples = Samples(points, triangles, areas)
    directions = _directions(samples)
    found: list[_Verified] = []
    for done, direction in enumerate(directions):
        if any(_parallel(direction, each.trial.axis.direction) for each in found):
            continue
        verified = yield from portion(_about(samples, direction), done, len(directions))
        if verified and verified.order != 2:
            found = [verified]  # A second axis like it would have left no moment distinct.
            break
        found += [verified] if verified else []

    if not found:
        return None
    best = max(found, key=lambda each: each.share)
    direction, pivot = best.trial.axis.direction, best.trial.axis.pivot
    rivals = [each for each in found if not _parallel(each.trial.axis.direction, direction)]
    if any(rival.share > best.share - _ALIKE for rival in rivals):
        return None
    heights = (points @ direction)[triangles] - pivot @ direction
    middle = pivot + direction * (heights.min() + heights.max()) / 2
    tolerance = best.trial.miss / float(length(best.trial.points).mean())
    return Symmetry(
        Axis(canonical_direction(direction), middle), best.order, tolerance * (tolerance > _EXACT)
    )


def _parallel(a: Floats, b: Floats) -> bool:
    return bool(length(cross(a, b)) < 0.05)


def _directions(samples: Samples) -> list[Floats]:
    """An axis is a principal direction of every moment. The most distinct come first.

    One moment is not enough: for each there is a cylinder whose three values are equal.
    """
    offsets = samples.points - samples.center
    offsets /= np.sqrt((offsets**2).sum(axis=1).mean())
    ranked: list[tuple[float, Floats]] = []
    # The normals of a sphere have next to no moment about its center, which the floor outweighs.
    for vectors, floor in (
        (offsets, 0),
        (samples.normals, 0),
        (cross(offsets, samples.normals), 0.3),
    ):
        values, columns = np.linalg.eigh(vectors.T @ vectors / len(vectors))
        low, high = 2 * np.diff(values) / (values[1:] + values[:-1] + 2 * floor + 1e-6)
        ranked += zip((low, min(low, high), high), columns.T, strict=True)
    directions: list[Floats] = []
    for gap, direction in sorted(ranked, key=lambda pair: -pair[0]):
        if gap > _DISTINCT and not any(_parallel(direction, known) for known in directions):
            directions.append(direction)
    return directions


def _outline_center(samples: Samples, direction: Floats) -> Floats:
    """Steiner's point of the outline seen along the direction. No hole or keyway moves it."""
    angles = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    spokes = np.stack([np.cos(angles), np.sin(angles)], axis=1) @ basis_from_z(direction)[:, :2].T
    offsets = (samples.points - samples.center).T.astype(np.float32)
    reaches = (spokes.astype(np.float32) @ offsets).max(axis=1)
    center: Floats = samples.center + 2 * reaches @ spokes / len(spokes)
    return center


def _about(samples: Samples, direction: Floats) -> Work[_Verified | None]:
    """The symmetry about a line near this direction."""
    # Flaws inside a part move its center of area, and those outside move its outline.
    for attempt, center in enumerate((_outline_center(samples, direction), samples.center)):
        start = Trial(samples, Axis(direction, center))
        for repeat in [*repeats(start.points, start.normals), _ROUND]:
            yield attempt / 2
            if verified := (yield from portion(_verify(start, repeat), attempt, 2)):
                return verified
    return None


def _verify(trial: Trial, repeat: Repeat) -> Work[_Verified | None]:
    for reach in (0.15, 0.1, 0.05):
        trial = trial.corrected(repeat.order, reach, 300)
    if trial.shares(repeat.order, 200)[0] < _least_share(repeat) - 0.25:
        return None
    for reach in (0.05, 0.03, 0.02):
        yield 0.3
        trial = trial.corrected(repeat.order, reach, 600)

    # From the corrected line the spectrum is sharper, and may show teeth that were a blur.
    for sharper in [*repeats(trial.points, trial.normals), _ROUND]:
        yield 0.6
        share, round_share = trial.shares(sharper.order, 1000)
        if share >= _least_share(sharper):
            for _ in range(3):
                yield 0.9
                trial = trial.corrected(sharper.order, 0.02, 2000)
            # A slot or a hole across a round part is a flaw, though it repeats.
            flawed = sharper.order == 2 and round_share >= _least_share(_ROUND)
            order = 0 if sharper.faint or flawed else sharper.order
            return _Verified(trial, order, share)
    return None


def _least_share(repeat: Repeat) -> float:
    """How much of the walls must fit. The more repeats, the less can they be chance."""
    if repeat.order == 2:
        return 0.92
    return 0.6 if repeat.order > 6 and not repeat.faint else 0.8
