"""Decide whether to believe a fitted cylinder, cone or torus.

A small enough piece of any smooth surface is close to some torus, so a small error proves little.
A real face either goes around its axis, or ends where the surface suddenly leaves the fit.
"""

from dataclasses import dataclass

import numpy as np

from ...vectors import TINY, Bools, Floats, basis_from_z, cross, dot, length, unit
from .attempts import require, require_at_least, require_at_most
from .facets import MAX_NORMAL_ANGLE, SHARP
from .neighborhood import Neighborhood
from .revolution_fit import Revolutions, RoundShape

EXACT_ERROR = 0.35
"""In rounding errors: the RMS residual that rounding alone leaves."""

AMPLE_POINTS = 14
"""So many points do not fit a surface by symmetry or by chance."""

_MAX_DEVIATION = 0.005
"""In radians. A noisy bore comes close to this."""

_MAX_DEVIATION_OF_FEW = 0.0017
"""The same without ample points. A few facets of a coarse ball corner fit a cone more loosely."""

_STUDENT_EXPONENT = 3.3
"""With n spare points, Student's t at 99.7% is about exp(3.3 / n) times the normal value."""

_LEAST_ERROR = 0.2
"""In rounding errors. A smaller error is luck, and does not make the axis more certain."""

_MAX_WIDTH_TO_MEDIAN, _MAX_WIDTH_TO_WIDEST = 2.5, 2.1
"""A seed is a flat on a shaft if it is so many times as wide as both of these other facets."""

_STRIP_FACETS, _STRIP_POINTS, _MAX_STRIP_VARIATION = 3, 8, 0.02
"""The smallest bevel. Its facets must be equally wide within this share, because a circle also
passes through the corners of a flat face with a chamfer on each side."""

_GOES_AROUND = np.radians(216)
"""A region with ample points that covers a wider arc needs no other evidence."""

_MIN_EXACT_JUMP, _MIN_NOISY_JUMP = 12, 30
"""In errors: how far the facets beside a region must leave it. A spline leaves it gradually."""

_LEAST_JUMP_ERROR = 0.125
"""In rounding errors: the least error to measure a jump by."""

_MAX_LEAK, _MAX_LEAK_AT_CLEAR_END, _CLEAR_END = 0.3, 0.45, 0.01
"""The leak of a region, and that of one whose neighbors leave it by more than so many radii."""

_MAX_LEAK_PER_RADIAN = 0.35
"""The shorter its arc, the more easily a strip of a free-form blend fits, so it may leak less."""

_LEAK_SKEW, _LEAK_AREA_RATIO = 1e-4, 3
"""An edge leaks if the facet beyond has more skew, and an area within this factor."""

_SHORT_ARC = np.radians(46)
"""Along a shorter arc, as on the side of an oval, the next strip only seems to share the axis."""

_MIN_SCATTER = 0.5
"""The share of the error that must be noise. The rest may be waves, as on an ellipse."""

_WAVE_DEGREE, _RADIANS_PER_DEGREE = 4, 1.2
"""The degree of the polynomial that describes slow waves, and the arc that adds one to it."""

_WAVE_CONDITION, _MIN_SPARE_POINTS = 1e-3, 8
"""Terms of that polynomial below this relative size are dropped. So many points must be left."""

_PLAIN_LEAK, _PLAIN_JUMP = 0.15, 100
"""Stricter limits for a noisy region with too few points to tell noise from waves, such as a small
fillet that was exported with three decimals."""


@dataclass(frozen=True)
class Region:
    """The facets of a neighborhood that lie on one fitted surface."""

    shape: RoundShape
    surface: Revolutions
    members: Bools
    points: Floats
    """The corners of the members."""
    is_exact: bool
    """Whether rounding alone explains the error."""
    is_sphere: bool = False
    """Whether a sphere fits as well, so that the axis means nothing."""

    @property
    def has_ample_points(self) -> bool:
        return len(self.points) >= AMPLE_POINTS

    @property
    def deviation(self) -> float:
        """The deviation of the axis. It is widened where few points leave the noise in doubt."""
        deviation = float(self.surface.sensitivity * self.surface.error)
        if self.is_exact:
            return deviation
        spare_points = len(self.points) - self.shape.unknowns
        return deviation * float(np.exp(_STUDENT_EXPONENT / spare_points))


def require_convincing(near: Neighborhood, region: Region) -> None:
    """Raise `Rejection` unless the region is a real face of the part."""
    surface = region.surface
    error = float(surface.error)
    deviation = float(surface.sensitivity) * max(error, _LEAST_ERROR * near.rounding)
    require_at_most(deviation, _MAX_DEVIATION, "the axis is too uncertain")
    if not region.has_ample_points:
        # The two rims of a coarse lug lie exactly on a torus whose axis runs across the true one.
        require(region.shape is not RoundShape.TORUS, "a torus fits a few points too easily")
        require_at_most(deviation, _MAX_DEVIATION_OF_FEW, "few points leave the axis uncertain")
    residuals, normal_angles = near.compare(*surface.distances_and_normals(near.points))
    _require_typical_seed(normal_angles[region.members], len(region.points))

    azimuths, along_profile = _surface_coordinates(region)
    arc = float(np.ptp(azimuths))
    leak = _leak(near, region, arc)
    beside = near.beside(region.members, SHARP) & (normal_angles < MAX_NORMAL_ANGLE)
    step = np.inf
    if beside.any():
        step = float(np.median(residuals[beside]))
    jump = step / max(error, _LEAST_JUMP_ERROR * near.rounding)

    min_jump = _MIN_EXACT_JUMP
    if not region.is_exact:
        min_jump = _MIN_NOISY_JUMP
        distances, _ = surface.distances_and_normals(region.points)
        scatter = _scatter(distances, azimuths, along_profile)
        if scatter is None:
            _require_plain(region, leak, jump)
            return
        require_at_least(scatter / error, _MIN_SCATTER, "the residuals are waves, and not noise")
    if arc > _GOES_AROUND and region.has_ample_points:
        return

    require_at_least(jump, min_jump, "the surface leaves the fit gradually")
    max_leak = _MAX_LEAK
    if step > _CLEAR_END * surface.radius:
        max_leak = _MAX_LEAK_AT_CLEAR_END
    require_at_most(leak, max_leak, "it is only a strip of a larger surface")
    require_at_most(leak, _MAX_LEAK_PER_RADIAN * arc, "it is a short arc of a larger surface")


def _require_typical_seed(widths: Floats, point_count: int) -> None:
    """Require that the seed is no flat face. `widths` are the members' angles to the surface."""
    max_width = max(
        _MAX_WIDTH_TO_MEDIAN * float(np.median(widths)), _MAX_WIDTH_TO_WIDEST * widths[1:].max()
    )
    require_at_most(widths[0], max_width, "the facet is a flat among narrower facets")
    if len(widths) == _STRIP_FACETS and point_count <= _STRIP_POINTS:
        max_variation = _MAX_STRIP_VARIATION * widths.mean()
        require_at_most(np.ptp(widths), max_variation, "its three facets are not equally wide")


def _require_plain(region: Region, leak: float, jump: float) -> None:
    """Require the strong evidence that a noisy region with few points needs."""
    require(region.shape is not RoundShape.TORUS, "a torus fits a few noisy points too easily")
    require_at_most(leak, _PLAIN_LEAK, "its few points are part of a larger surface")
    require_at_least(jump, _PLAIN_JUMP, "its few points have no clear end")


def _surface_coordinates(region: Region) -> tuple[Floats, Floats]:
    """Return the points' azimuths from their middle, and their positions along the profile."""
    surface = region.surface
    x, y, h = ((region.points - surface.origin) @ basis_from_z(surface.direction)).T
    azimuths = np.arctan2(y * x.mean() - x * y.mean(), x * x.mean() + y * y.mean())
    outward, upward = surface.profile[:2]
    return azimuths, outward * h - upward * np.hypot(x, y)


def _scatter(residuals: Floats, azimuths: Floats, along_profile: Floats) -> float | None:
    """Return the RMS residual without slow waves, or None if there are too few points to tell."""
    u, v = _to_unit_range(azimuths), _to_unit_range(along_profile)
    degree_around = _WAVE_DEGREE + int(np.ptp(azimuths) / _RADIANS_PER_DEGREE)
    powers_of_u = np.vander(u, degree_around + 1, increasing=True)
    columns = [powers_of_u]
    for power in range(1, _WAVE_DEGREE + 1):
        columns.append(powers_of_u[:, : _WAVE_DEGREE + 1 - power] * v[:, None] ** power)
    terms = np.hstack(columns)
    coefficients, _, rank, _ = np.linalg.lstsq(terms, residuals, rcond=_WAVE_CONDITION)
    spare_points = len(residuals) - rank
    if spare_points < _MIN_SPARE_POINTS:
        return None
    return float(length(residuals - terms @ coefficients) / np.sqrt(spare_points))


def _to_unit_range(values: Floats) -> Floats:
    """Return the values, shifted and scaled to reach from −1 to 1."""
    scaled: Floats = 2 * (values - values.min()) / (np.ptp(values) + TINY) - 1
    return scaled


def _leak(near: Neighborhood, region: Region, arc: float) -> float:
    """Return the share of the region's edges where like facets go on, but about another axis.

    It is high for a mere strip of a larger surface, such as a strip across a free-form blend.
    """
    has_first, has_second = region.members[near.borders.T]
    exits = np.flatnonzero((has_first != has_second) & (near.border_bends < MAX_NORMAL_ANGLE))
    pairs = near.borders[exits]
    areas = near.areas[pairs]
    leaks = areas.max(axis=1) < _LEAK_AREA_RATIO * areas.min(axis=1)
    if arc >= _SHORT_ARC:
        outer = np.where(has_first[exits], pairs[:, 1], pairs[:, 0])
        around = unit(cross(near.centers[outer] - region.surface.origin, region.surface.direction))
        leaks &= np.abs(dot(near.normals[outer], around)) > _LEAK_SKEW
    lengths = near.border_lengths
    return float(lengths[exits[leaks]].sum() / lengths[has_first | has_second].sum())
