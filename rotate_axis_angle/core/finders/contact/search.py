"""The angle at which a turning body first touches another."""

import numpy as np

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import Floats
from .events import touches
from .pairing import Pairing, pair_up
from .start import HAIR, Start, judge, roughness
from .tree import Window, pairs

_ACCURACY = 1e-6
"""In radians. Flat faces meet everywhere at once, and one place of them is enough."""


def first_contact(moving: Floats, fixed: Floats, axis: Axis) -> Work[float | None]:
    """The least positive turn of triangles (n, 3, 3) that brings them against others, or None.

    It is 0 if they press against them already. What rubs from the start does not count.
    """
    pairing = yield from portion(pair_up(moving, fixed, axis), 0, 4)
    if pairing is None:
        return None
    start = yield from portion(judge(pairing), 1, 4)
    if start is None:
        return 0.0
    return (yield from portion(_search(pairing.without(np.isinf(start.free_from)), start), 1, 2))


def _search(pairing: Pairing, start: Start) -> Work[float | None]:
    moving, fixed = pairing.bodies
    window = Window(HAIR, 2 * np.pi - HAIR, pairing.flush, start.slack)
    first, least = None, np.inf
    for a, b, done in pairs(*pairing.trees, window):
        yield done
        if not len(a):
            continue
        angles, points, speeds = touches(
            moving.corners[a], fixed.corners[b], window.start, window.end, pairing.tolerance
        )
        passed = angles < pairing.circles.at(start.free_from, points)
        # The touch that counts is the first to go deeper than the slack. Otherwise a lid with a
        # slightly sunk hinge would stop at its back, like scissors, with its front still open.
        slack = start.slack + roughness(pairing, points)
        ranks = np.where(passed, np.inf, angles + slack / speeds)
        if ranks.min(initial=np.inf) < least:
            first, least = float(angles[ranks.argmin()]), ranks.min()
            window.end = min(window.end, least - _ACCURACY)
    return first
