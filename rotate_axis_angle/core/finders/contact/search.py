"""The angle at which a rotating mesh first touches a fixed one."""

import numpy as np

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import Floats, length
from .bounds_tree import Sweep
from .intersections import touches
from .mesh_pair import MeshPair, pair_meshes
from .start import NEAR_HINGE, ON_AXIS, SMALLEST_ANGLE, Start, examine_start

_ACCURACY = 1e-6
"""In radians. Flat faces meet everywhere at once, and it is enough to find one of those touches."""

_BUMP_HEIGHT = 0.001
"""How rough the faces beside a hinge may be, as a share of the reach. So near the axis, a small
bump on a scanned lid would stop it several degrees early."""


def first_contact(moving: Floats, fixed: Floats, axis: Axis) -> Work[float | None]:
    """Return the least positive angle that brings triangles (n, 3, 3) against the fixed ones.

    It is 0 if they already press against them, and None if they touch nothing in a full turn.
    Surfaces that rub on each other from the start do not count as touching.
    """
    pair = yield from portion(pair_meshes(moving, fixed, axis), 0, 4)
    if pair is None:
        return None
    start = yield from portion(examine_start(pair), 1, 4)
    if start is None:
        return 0.0
    return (yield from portion(_search(start.rubbing.left_out_of(pair), start), 1, 2))


def _search(pair: MeshPair, start: Start) -> Work[float | None]:
    """Return the angle of the touch that is the first to go deeper than the ignored depth.

    If it were simply the first touch, a lid with a slightly sunk hinge would close like scissors,
    and stop at its back with its front still open.
    """
    sweep = Sweep(SMALLEST_ANGLE, 2 * np.pi - SMALLEST_ANGLE, pair.flush, start.ignored_depth)
    contact_angle = None
    earliest_deep_angle = np.inf
    for a, b, done in pair.candidates(sweep):
        yield done
        if not len(a):
            continue
        moving, fixed = pair.moving.corners[a], pair.fixed.corners[b]
        rows, angles, points, speeds = touches(
            moving, fixed, sweep.start, sweep.end, pair.tolerance
        )
        radii = length(points[:, :2])

        ignored = radii < ON_AXIS * pair.reach
        ignored |= angles < start.clear_angles[pair.grid.cells_of(points)]
        ignored |= start.rubbing.explains(pair, a[rows], b[rows], points, angles)

        depths = start.ignored_depth + _bump_heights(pair, radii)
        deep_angles = np.where(ignored, np.inf, angles + depths / speeds)
        if deep_angles.min(initial=np.inf) < earliest_deep_angle:
            contact_angle = float(angles[deep_angles.argmin()])
            earliest_deep_angle = deep_angles.min()
            sweep.end = min(sweep.end, earliest_deep_angle - _ACCURACY)
    return contact_angle


def _bump_heights(pair: MeshPair, radii: Floats) -> Floats:
    """Return how much deeper a touch at each radius must go, because it is beside a hinge."""
    both_reach_axis = pair.grid.radii[0] < ON_AXIS * pair.reach
    beside_hinge = both_reach_axis & (radii < NEAR_HINGE * pair.reach)
    return np.where(beside_hinge, _BUMP_HEIGHT * pair.reach, 0.0)
