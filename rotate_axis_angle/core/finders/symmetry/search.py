"""Find the axis about which a surface repeats, or is round.

The moments of the surface propose lines, and the spectrum about each line proposes orders. Rotating
the surface onto itself then corrects the line, and decides whether the proposal holds.
"""

from dataclasses import dataclass

import numpy as np

from ...axis import Axis
from ...mesh.edges import half_edge_vertices
from ...mesh.outlines import extruded, open_half_edges
from ...progress import Work, portion
from ...vectors import Floats, Ints, area_vectors, canonical_direction, length
from .fit import AxisFit
from .order import ROUND, ProposedOrder, propose_orders
from .proposals import are_parallel, propose_centers, propose_directions
from .samples import Samples

# These are the shares of the walls that must fit. The more repeats, the less can they be chance.
_LEAST_SHARE_OF_TWO = 0.92
"""Much of any brick-like part repeats after a half turn."""
_LEAST_SHARE_OF_FEW = 0.8
"""For a round part, and for up to `_FEW` repeats. It leaves room for a keyway or a flat."""
_LEAST_SHARE_OF_MANY = 0.6
"""It leaves room for the spokes of a gear, which do not repeat with its teeth."""
_FEW = 6

_EARLY_ALLOWANCE = 0.25
"""After the coarse steps, a proposal is dropped if it falls short of its share by more."""

_EQUAL_SHARES = 0.03
"""Two axes of order 2 are as good as each other if their shares differ by less."""

# Each step of correction has a search distance, as a share of the radius, and a number of samples.
_COARSE_STEPS = ((0.15, 300), (0.1, 300), (0.05, 300))
_MEDIUM_STEPS = ((0.05, 600), (0.03, 600), (0.02, 600))
_FINE_STEPS = ((0.02, 2000), (0.02, 2000), (0.02, 2000))

_EARLY_SAMPLES = 200
_FINAL_SAMPLES = 1000
"""They measure a share to within about 0.03 and 0.015."""

_SHEET_THICKNESS = 1e-3
"""A surface is a flat sheet if it is thinner than this share of its width."""

_SHEET_WALL_HEIGHT = 0.1
"""The walls around a sheet extend this share of its RMS width above it and below."""

_EXACT = 1e-4
"""In radians. A smaller tolerance is only rounding, and is reported as zero."""


@dataclass(frozen=True)
class Symmetry:
    axis: Axis
    order: int
    """How many times the part repeats in a full turn, or `ROUND`."""
    tolerance: float = 0.0
    """The radians by which roughness may put the direction off. It is zero for an exact fit."""


@dataclass(frozen=True)
class _Verified:
    """A line and an order that passed the test."""

    fit: AxisFit
    order: int
    share: float
    """The share of the walls that fits."""


def symmetry_of(points: Floats, triangles: Ints, areas: Floats) -> Work[Symmetry | None]:
    """Return the symmetry of triangles with these areas, with the pivot halfway along them.

    Return None if they have no axis, or several that are equally good.
    """
    if not areas.any():
        return None
    samples = Samples(points, triangles, areas)
    variances, principal_axes = np.linalg.eigh(np.cov(samples.points.T))
    if variances[0] < _SHEET_THICKNESS**2 * variances[1]:
        # A flat sheet stays in its plane at any angle, so only its outline can tell an order.
        outline = half_edge_vertices(triangles)[open_half_edges(points, triangles)]
        offset = _SHEET_WALL_HEIGHT * np.sqrt(variances[1]) * principal_axes[:, 0]
        points, triangles = extruded(points, outline, offset)
        areas = length(area_vectors(points, triangles))
        if not areas.any():
            return None
        samples = Samples(points, triangles, areas)

    best = yield from _best_axis(samples)
    if best is None:
        return None
    direction, pivot = best.fit.axis.direction, best.fit.axis.pivot
    heights = (points @ direction)[triangles] - pivot @ direction
    middle = pivot + direction * (heights.min() + heights.max()) / 2
    tolerance = best.fit.residual / float(length(best.fit.points).mean())
    if tolerance <= _EXACT:
        tolerance = 0.0
    return Symmetry(Axis(canonical_direction(direction), middle), best.order, tolerance)


def _best_axis(samples: Samples) -> Work[_Verified | None]:
    """Try each proposed direction, and return the axis that is clearly best, if there is one."""
    directions = propose_directions(samples)
    half_turns: list[_Verified] = []
    for done, direction in enumerate(directions):
        if any(are_parallel(direction, known.fit.axis.direction) for known in half_turns):
            continue
        verified = yield from portion(_try_direction(samples, direction), done, len(directions))
        if verified is None:
            continue
        if verified.order != 2:
            return verified  # With a second axis like it, no direction would have been distinct.
        half_turns.append(verified)

    if not half_turns:
        return None
    best = max(half_turns, key=lambda verified: verified.share)
    for rival in half_turns:
        is_another_axis = not are_parallel(rival.fit.axis.direction, best.fit.axis.direction)
        if is_another_axis and rival.share > best.share - _EQUAL_SHARES:
            return None
    return best


def _try_direction(samples: Samples, direction: Floats) -> Work[_Verified | None]:
    """Return the first symmetry that holds about a line near this direction."""
    centers = propose_centers(samples, direction)
    for done, center in enumerate(centers):
        fit = AxisFit(samples, Axis(direction, center))
        for proposal in propose_orders(fit.points, fit.normals):
            verified = yield from portion(_verify(fit, proposal), done, len(centers))
            if verified:
                return verified
    return None


def _verify(fit: AxisFit, proposal: ProposedOrder) -> Work[_Verified | None]:
    """Correct the line for a proposed order, and return the symmetry that then holds, if any."""
    fit = yield from portion(_corrected(fit, proposal.order, _COARSE_STEPS), 0, 4)
    early_share = fit.shares(proposal.order, _EARLY_SAMPLES).fitting
    if early_share < _least_share(proposal) - _EARLY_ALLOWANCE:
        return None
    fit = yield from portion(_corrected(fit, proposal.order, _MEDIUM_STEPS), 1, 4)

    # About the corrected line the spectrum is sharper, and may show teeth that were blurred.
    for sharper in propose_orders(fit.points, fit.normals):
        yield 0.5
        shares = fit.shares(sharper.order, _FINAL_SAMPLES)
        if shares.fitting < _least_share(sharper):
            continue
        fit = yield from portion(_corrected(fit, sharper.order, _FINE_STEPS), 3, 4)
        # A slot or a hole across a round part repeats twice, but the part is still round.
        is_slotted = sharper.order == 2 and shares.round >= _LEAST_SHARE_OF_FEW
        if sharper.only_facets or is_slotted:
            return _Verified(fit, ROUND, shares.fitting)
        return _Verified(fit, sharper.order, shares.fitting)
    return None


def _corrected(fit: AxisFit, order: int, steps: tuple[tuple[float, int], ...]) -> Work[AxisFit]:
    for done, (search_distance, count) in enumerate(steps):
        yield done / len(steps)
        fit = fit.corrected(order, search_distance, count)
    return fit


def _least_share(proposal: ProposedOrder) -> float:
    """Return the share of the walls that must fit for the proposal to hold."""
    if proposal.order == 2:
        return _LEAST_SHARE_OF_TWO
    if proposal.order <= _FEW or proposal.only_facets:
        return _LEAST_SHARE_OF_FEW
    return _LEAST_SHARE_OF_MANY
