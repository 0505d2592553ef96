"""A first guess at the axis that the surface around a facet goes round, whatever its profile."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ...vectors import Floats, Ints, cross, length, perpendicular_part, unit
from .facets import Facets
from .neighborhood import thinned
from .normal_lines import NormalLines

_SAMPLES = 250
_SIZES = 5
_SECTORS = 12
_CYLINDER, _CONE, _LATHE, _THREAD = range(4)


@dataclass(frozen=True)
class Motion:
    """A screw motion that slides a surface along itself: one, or a batch."""

    direction: Floats
    origin: Floats
    pitch: Floats
    """The advance per radian."""
    start: Floats
    """The point that bearings are measured from."""

    @cached_property
    def frame(self) -> Floats:
        """As rows: toward the start, sideways, and along the axis."""
        outward = unit(perpendicular_part(self.start - self.origin, self.direction))
        return np.stack([outward, cross(self.direction, outward), self.direction], axis=-2)

    @property
    def is_thread(self) -> bool:
        """For a single motion: whether it advances by more than noise would suggest."""
        return bool(
            abs(self.pitch)
            > 0.004 * length(perpendicular_part(self.start - self.origin, self.direction))
        )

    def slid(self, height: float) -> Self:
        """The same, with its origin further along the axis."""
        return replace(self, origin=self.origin + height * self.direction)

    def locate(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The bearings of points (n, 3), and what the motion keeps: distance ρ and height h."""
        frame = self.frame
        x, y, z = (frame @ points.T - frame @ self.origin[..., None]).swapaxes(0, -2)
        bearings = np.arctan2(y, x)
        return bearings, np.sqrt(x * x + y * y) + 1e-30, z - self.pitch[..., None] * bearings

    def split(
        self, normals: Floats, bearings: Floats, rho: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The parts of normals there: outward, upward, and the skew, which is along the motion."""
        x, y, z = (self.frame @ normals.T).swapaxes(0, -2)
        cosines, sines, slopes = np.cos(bearings), np.sin(bearings), self.pitch[..., None] / rho
        skew = (y * cosines - x * sines + slopes * z) / np.sqrt(1 + slopes * slopes)
        return x * cosines + y * sines, z, skew


def from_copies(facets: Facets, shell: Ints) -> Motion | None:
    """The exact axis, if the seed, which comes first, has five or more turned copies around it.

    Subdivision leaves wrinkles that no profile describes, but it keeps the cage's symmetry.
    """
    areas, slack = facets.areas[shell], 50 * facets.rounding
    centers = facets.centers[shell[np.abs(areas - areas[0]) < slack / 3 * np.sqrt(areas[0])]]
    origin = centers.mean(axis=0)
    arms = centers - origin
    arms = arms[np.abs(length(arms) - length(arms[0])) < slack]
    if len(arms) < 5:
        return None
    # Mirror images lie on a second circle. About the axis, the two spreads are equal either way.
    spreads, ways = np.linalg.eigh(arms.T @ arms)
    direction = ways[:, 0 if spreads[1] - spreads[0] > spreads[2] - spreads[1] else 2]
    motion = Motion(direction, origin, np.zeros(()), centers[0])
    bearings, rho, _ = motion.locate(origin + arms)
    # A box has copies on circles too, but they bunch into four or fewer groups.
    bunching = np.abs(np.exp(1j * np.arange(1, 5)[:, None] * bearings).mean(axis=1)).max()
    return motion if np.ptp(rho) < slack < 0.01 * rho[0] and bunching < 1e-3 else None


def from_normals(facets: Facets, shell: Ints) -> Motion | None:
    """The best of the motions that patches of several sizes around the seed suggest."""
    if len(shell) < 8:
        return None
    rows = thinned(len(shell), _SAMPLES)
    centers, normals = (each[shell[rows]] for each in facets.smoothed)
    areas = facets.areas[shell[rows]]
    areas = np.minimum(areas / max(areas[0], np.median(areas)), 8)  # Planes must not drown it out.
    stands_for = areas * np.gradient(rows)
    corners = facets.points[facets.corners.gather(shell[:1])[0]]
    reach = length(corners - facets.centers[shell[0]]).max()

    sizes = np.geomspace(8, len(rows), _SIZES).round()
    patches = weights = np.tile((np.arange(len(rows)) < sizes[:, None]) * stands_for, (4, 1))
    shapes = np.repeat([_CYLINDER, _CONE, _LATHE, _THREAD], _SIZES)
    straight = shapes[:, None] <= _CONE
    for _ in range(3):
        motions = _motions(NormalLines(centers, normals, weights), shapes, centers[0])
        bearings, rho, h = motions.locate(centers)
        out, up, skew = motions.split(normals, bearings, rho)
        # Seen from the right axis, facets all round it look like the seed.
        radius, wider, higher = rho[:, :1], rho - rho[:, :1], h - h[:, :1]
        off = (wider * out[:, :1] + higher * up[:, :1]) / radius
        turned = 1 - np.abs(out * out[:, :1] + up * up[:, :1])
        away = 1 + (wider * wider + higher * higher) / (radius + reach) ** 2
        unlike = (off / 0.15) ** 2 + (skew / 0.2) ** 2 + turned / 0.15
        weights = stands_for / (away + np.where(straight, unlike, (skew / 0.1) ** 2)) ** 2
        weights += ~straight * patches / (1 + (skew / 0.15) ** 2)

    around = _mean_of_sectors(bearings, 1 / (away + unlike))
    # Any bump looks round from its own top, but that axis explains little else.
    digits = -np.log10(np.minimum(np.abs(skew) / (np.abs(out) + 0.05), 1) + 0.0005)
    scores = around + 0.75 * digits @ areas**0.5 / (areas**0.5).sum() - 0.02 * (shapes == _THREAD)
    scores *= (around > 0.35) & (np.abs(motions.pitch) < radius[:, 0] / 2)
    best = scores.argmax()
    if scores[best] < 0.8:
        return None
    start = facets.centers[shell[0]]
    return Motion(motions.direction[best], motions.origin[best], motions.pitch[best], start)


def _motions(lines: NormalLines, shapes: Ints, start: Floats) -> Motion:
    screw, through, pitch = lines.as_any_profile()
    direction = np.choose(shapes[:, None], [lines.as_cylinder(), lines.as_cone(), screw, screw])
    threads = shapes == _THREAD
    origin = np.where(threads[:, None], through, lines.origins(direction))
    return Motion(direction, origin, pitch * threads, start)


def _mean_of_sectors(bearings: Floats, values: Floats) -> Floats:
    """For each row, the mean over all sectors of the greatest value in each."""
    sectors = ((bearings + np.pi) * (_SECTORS / (2 * np.pi))).astype(np.intp) % _SECTORS
    best = np.zeros(len(values) * _SECTORS)
    np.maximum.at(
        best, (sectors + _SECTORS * np.arange(len(values))[:, None]).ravel(), values.ravel()
    )
    means: Floats = best.reshape(-1, _SECTORS).mean(axis=1)
    return means
