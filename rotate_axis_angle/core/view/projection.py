"""Between world space and a viewport's pixels."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, dot, length, unit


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

    def pixel_size(self, point: Floats) -> float:
        """The length that one pixel covers at this point."""
        w = self.matrix[3, :3] @ point + self.matrix[3, 3]
        return float(2 * abs(w) / (length(self.matrix[0, :3]) * self.size[0]))

    def distances_to_segments(self, pixel: Floats, segments: Floats) -> tuple[Floats, Floats]:
        """In pixels: how far segments (n, 2, 3) are from the pixel, and how long they look."""
        a, b = segments.swapaxes(0, 1)
        # An end behind the viewer is drawn in to where it has a place on the screen.
        wa, wb = (end @ self.matrix[3, :3] + self.matrix[3, 3] for end in (a, b))
        with np.errstate(divide="ignore", invalid="ignore"):
            cut = a + (b - a) * ((wa - 1e-3 * np.maximum(wa, wb)) / (wa - wb))[:, None]
            start = self.pixels(np.where(wa[:, None] > 0, a, cut))
            span = self.pixels(np.where(wb[:, None] > 0, b, cut)) - start
            along = (dot(pixel - start, span) / dot(span, span)).clip(0, 1)
        distances = length(start + along[:, None] * span - pixel)
        return np.nan_to_num(distances, nan=np.inf), length(span)
