"""Convert between world space and a viewport's pixels."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Bools, Floats, dot, length, unit

_PARALLEL = 1e-12
"""The sine of the angle within which a ray is parallel to a clipping plane. The planes are parallel
to the rays of the orthographic view that they were drawn in."""

_NEAREST_DEPTH = 1e-3
"""A segment that passes the viewer is cut off at this share of its greatest depth, because a point
at depth zero has no pixel."""


@dataclass(frozen=True)
class Projection:
    """How a viewport shows the world. Pixels count from its lower left corner."""

    matrix: Floats
    """The 4x4 matrix from world space to clip space."""
    size: Floats
    """The width and the height in pixels."""
    clip_planes: Floats | None = None
    """The clipping region (k, 4), as in `RegionView3D`. Each plane shows its positive side."""

    def pixels(self, points: Floats) -> Floats:
        """Return the pixels (..., 2) of points (..., 3), with NaN for those behind the viewer."""
        clip = points @ self.matrix[:, :3].T + self.matrix[:, 3]
        depth = np.where(clip[..., 3:] > 0, clip[..., 3:], np.nan)
        return (clip[..., :2] / depth + 1) * self.size / 2

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """Return the ray through a pixel: its origin on the near plane, and its unit direction."""
        x, y = 2 * pixel / self.size - 1
        near = np.linalg.solve(self.matrix, [x, y, -1, 1])
        further = np.linalg.solve(self.matrix, [x, y, 0, 1])
        origin = near[:3] / near[3]
        return origin, unit(further[:3] / further[3] - origin)

    def clipped_ray(self, pixel: Floats) -> tuple[Floats, Floats, float]:
        """Return the part of the ray in the clipping region: its origin, direction and length.

        The length is negative if the ray misses the region, and infinite if there is no region.
        """
        origin, direction = self.ray(pixel)
        if self.clip_planes is None:
            return origin, direction, np.inf
        normals, offsets = self.clip_planes[:, :3], self.clip_planes[:, 3]
        heights = normals @ origin + offsets
        rates = normals @ direction
        parallel = np.abs(rates) < _PARALLEL
        if (heights[parallel] < 0).any():
            return origin, direction, -1.0

        heights, rates = heights[~parallel], rates[~parallel]
        crossings = -heights / rates
        start = crossings[rates > 0].max(initial=0)
        end = crossings[rates < 0].min(initial=np.inf)
        return origin + start * direction, direction, float(end - start)

    def shows(self, points: Floats) -> Bools:
        """Return which points (n, 3) are inside the clipping region."""
        if self.clip_planes is None:
            return np.ones(len(points), bool)
        heights = points @ self.clip_planes[:, :3].T + self.clip_planes[:, 3]
        shown: Bools = (heights >= 0).all(axis=1)
        return shown

    def pixel_size(self, point: Floats) -> float:
        """Return the length in the world that one pixel covers at this point."""
        return float(self.pixel_sizes(point))

    def pixel_sizes(self, points: Floats) -> Floats:
        """Return the length in the world that one pixel covers at each point (..., 3)."""
        per_depth = 2 / float(length(self.matrix[0, :3]) * self.size[0])
        return per_depth * np.abs(self._depths(points))

    def nearest_on_segments(self, pixel: Floats, segments: Floats) -> tuple[Floats, Floats, Floats]:
        """Return how segments (n, 2, 3) appear from a pixel.

        The three arrays are each segment's distance from the pixel and its length, both in pixels,
        and its point in the world that appears nearest. Behind the viewer the distance is infinite.
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            starts, ends = self._in_front(segments)
            first_pixels = self.pixels(starts)
            spans = self.pixels(ends) - first_pixels
            on_screen = dot(pixel - first_pixels, spans) / dot(spans, spans)
            on_screen = np.nan_to_num(on_screen).clip(0, 1)

            # In perspective, the far half of a segment takes up less than half of its pixels.
            start_weights = on_screen * self._depths(starts)
            end_weights = (1 - on_screen) * self._depths(ends)
            in_world = start_weights / (start_weights + end_weights)
            points = starts + in_world[:, None] * (ends - starts)
        distances = length(first_pixels + on_screen[:, None] * spans - pixel)
        return np.nan_to_num(distances, nan=np.inf), length(spans), np.nan_to_num(points)

    def _in_front(self, segments: Floats) -> tuple[Floats, Floats]:
        """Return the starts and the ends of the segments, cut off where they pass the viewer."""
        starts, ends = segments.swapaxes(0, 1)
        start_depths = self._depths(starts)[:, None]
        end_depths = self._depths(ends)[:, None]
        nearest = _NEAREST_DEPTH * np.maximum(start_depths, end_depths)
        cuts = starts + (ends - starts) * (start_depths - nearest) / (start_depths - end_depths)
        return np.where(start_depths > 0, starts, cuts), np.where(end_depths > 0, ends, cuts)

    def _depths(self, points: Floats) -> Floats:
        """Return the W of clip space: the distance ahead in perspective, and otherwise 1."""
        depths: Floats = points @ self.matrix[3, :3] + self.matrix[3, 3]
        return depths
