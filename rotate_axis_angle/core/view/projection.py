"""Between world space and a viewport's pixels."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Bools, Floats, dot, length, unit


@dataclass(frozen=True)
class Projection:
    matrix: Floats
    """4x4, from the world to clip space."""
    size: Floats
    """Width and height in pixels."""
    clip_planes: Floats | None = None
    """(k, 4), as in `RegionView3D.clip_planes`: what shows is on the positive side of each."""

    def pixels(self, points: Floats) -> Floats:
        """Where points (..., 3) show. NaN for those behind the viewer."""
        clip = points @ self.matrix[:, :3].T + self.matrix[:, 3]
        depth = np.where(clip[..., 3:] > 0, clip[..., 3:], np.nan)
        return (clip[..., :2] / depth + 1) * self.size / 2

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """The origin on the near plane, and the unit direction."""
        x, y = 2 * pixel / self.size - 1
        near, middle = np.linalg.solve(self.matrix, [[x, x], [y, y], [-1, 0], [1, 1]]).T
        origin = near[:3] / near[3]
        return origin, unit(middle[:3] / middle[3] - origin)

    def clipped_ray(self, pixel: Floats) -> tuple[Floats, Floats, float]:
        """The ray from where it enters the clipping region, and its length within that."""
        origin, direction = self.ray(pixel)
        if self.clip_planes is None:
            return origin, direction, np.inf
        normals, offsets = self.clip_planes[:, :3], self.clip_planes[:, 3]
        heights, rates = normals @ origin + offsets, normals @ direction
        # Planes that run along the ray, as they do in the view that they were drawn in.
        along = np.abs(rates) < 1e-12
        crossings = -heights[~along] / rates[~along]
        start = crossings[rates[~along] > 0].max(initial=0)
        end = crossings[rates[~along] < 0].min(initial=np.inf)
        inside = (heights[along] >= 0).all()
        return origin + start * direction, direction, float(end - start) if inside else -1.0

    def shows(self, points: Floats) -> Bools:
        """Which points (n, 3) the clipping region leaves."""
        planes = np.empty((0, 4)) if self.clip_planes is None else self.clip_planes
        shown: Bools = (points @ planes[:, :3].T + planes[:, 3] >= 0).all(axis=1)
        return shown

    def pixel_size(self, point: Floats) -> float:
        """The length that one pixel covers at this point."""
        return float(self.pixel_sizes(point))

    def pixel_sizes(self, points: Floats) -> Floats:
        per_depth = 2 / float(length(self.matrix[0, :3]) * self.size[0])
        return per_depth * np.abs(self._depths(points))

    def nearest_on_segments(self, pixel: Floats, segments: Floats) -> tuple[Floats, Floats, Floats]:
        """For segments (n, 2, 3): their distances and lengths in pixels, and the nearest points."""
        a, b = segments.swapaxes(0, 1)
        wa, wb = self._depths(a)[:, None], self._depths(b)[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            # An end behind the viewer is drawn in to where it has a place on the screen.
            least = 1e-3 * np.maximum(wa, wb)
            cut = a + (b - a) * (wa - least) / (wa - wb)
            a, b = np.where(wa > 0, a, cut), np.where(wb > 0, b, cut)
            start = self.pixels(a)
            span = self.pixels(b) - start
            along = np.nan_to_num(dot(pixel - start, span) / dot(span, span)).clip(0, 1)[:, None]
            wa, wb = np.where(wa > 0, wa, least), np.where(wb > 0, wb, least)
            points = a + (b - a) * along * wa / (along * wa + (1 - along) * wb)
        distances = length(start + along * span - pixel)
        return np.nan_to_num(distances, nan=np.inf), length(span), np.nan_to_num(points)

    def _depths(self, points: Floats) -> Floats:
        depths: Floats = points @ self.matrix[3, :3] + self.matrix[3, 3]
        return depths
