"""How two bodies stand at the start: what rubs, what parts, and what is in the way at once.

A sheet has no inside, and normals are often wrong. So the turn is tried, by a hair and by a nudge.
"""

from dataclasses import dataclass

import numpy as np

from ..progress import Work, portion
from ..vectors import Bools, Floats
from .contact_bearings import bearings_of
from .contact_body import HEIGHT, RADIUS
from .contact_circles import places_of
from .contact_events import crossings, lying_flat
from .contact_pairing import Pairing
from .contact_tree import Window, pairs

HAIR, NUDGE, _SWING = 5e-5, 0.03, 0.35
"""In radians."""

# Shares of the moving body's reach from the axis.
_AXIS = 0.005
"""Whatever is this near the axis is the hinge itself."""
_HINGE = 0.2
"""What digs in further out than this is an obstacle, and not the back edge of a lid."""
_SUNK = 0.015
"""How deep a hinge may be sunk into the obstacle by mistake."""
_SPECK = 0.001
"""How rough the faces beside it may be."""


@dataclass(frozen=True)
class Start:
    blocked: bool
    rubbing: Bools
    """The circles on which no touch counts."""
    parting: Bools
    """Those on which none does during the first nudge."""
    slack: float
    """A depth that means nothing: that of rounding, or of a hinge that is slightly sunk."""


def roughness(pairing: Pairing, points: Floats) -> Floats:
    """More slack for touches beside a back edge, where a speck would be worth degrees."""
    hinged = pairing.circles.radii[0] < _AXIS * pairing.reach
    beside = places_of(points)[:, RADIUS] < _HINGE * pairing.reach
    return np.where(hinged & beside, _SPECK * pairing.reach, 0.0)


def judge(pairing: Pairing) -> Work[Start]:
    circles = pairing.circles
    bearings = yield from portion(bearings_of(pairing, sunk=False), 0, 5)
    rubbing = bearings | (circles.radii < _AXIS * pairing.reach)
    pairing = pairing.without(bearings)
    if (yield from portion(_presses_flat(pairing), 2, 10)):
        return Start(True, rubbing, circles.none(), 0.0)
    touching = yield from portion(_cuts(pairing, HAIR), 3, 10)
    if not len(touching):
        return Start(False, rubbing, circles.none(), pairing.rounding)

    ahead = yield from portion(_cuts(pairing, NUDGE), 2, 5)
    hinge, depth = yield from portion(_hinge(pairing, bearings, touching, ahead), 3, 5)
    rubbing |= hinge
    far = circles.radii > _HINGE * pairing.reach
    at_once, later = (circles.within(cuts[:, 0], cuts[:, 1]) for cuts in (touching, ahead))
    if (at_once & far & ~rubbing).any():
        rubbing |= yield from portion(_overlaps(pairing, ahead), 4, 5)
    blocked = all((cells & far & ~rubbing).any() for cells in (at_once, later))
    slack = pairing.rounding + (depth if depth < _SUNK * pairing.reach else 0)
    return Start(blocked, rubbing, pairing.around(touching), slack)


def _cuts(pairing: Pairing, *angles: float) -> Work[Floats]:
    """The boxes of the cuts between those triangles that cross at all of these angles."""
    moving, fixed = pairing.bodies
    found = [np.empty((0, 6, 3))]
    for a, b, done in pairs(*pairing.trees, Window(angles[0], angles[0], pairing.flush)):
        yield done
        if not len(a):
            continue
        for angle in angles:
            cut, points = crossings(moving.corners[a], fixed.corners[b], angle, pairing.tolerance)
            a, b = a[cut], b[cut]
        found.append(points)
    places = places_of(np.concatenate(found))
    return np.stack([np.fmin.reduce(places, axis=1), np.fmax.reduce(places, axis=1)], axis=1)


def _presses_flat(pairing: Pairing) -> Work[bool]:
    """Whether solid faces lie on each other, and the turn drives them together.

    Trying does not show that for a lid whose sides are flush with those of its box.
    """
    moving, fixed = pairing.bodies
    found = [np.empty((0, 2))]
    for a, b, done in pairs(*pairing.trees, Window(-HAIR, HAIR, pairing.flush)):
        yield done
        if len(a):
            points, forward = lying_flat(moving.corners[a], fixed.corners[b], HAIR)
            found.append(forward[places_of(points)[:, RADIUS] > _HINGE * pairing.reach])
    if not len(forward := np.concatenate(found)):
        return False
    into = forward * (moving.outward(), -fixed.outward())
    return bool(((into >= 0).all(axis=1) & into.any(axis=1)).any())


def _hinge(
    pairing: Pairing, bearings: Bools, touching: Floats, ahead: Floats
) -> Work[tuple[Bools, float]]:
    """The circles on which the back of a lid or a door digs in, and how far out it does so now."""
    limit = _HINGE * pairing.reach

    def near(cuts: Floats) -> Floats:
        new = ~pairing.circles.cover(bearings, cuts[:, 0], cuts[:, 1])
        return cuts[new & (cuts[:, 0, RADIUS] < limit)]

    if not (len(touching := near(touching)) and len(ahead := near(ahead))):
        return pairing.circles.none(), 0.0
    # Nearly closed, a lid cuts far out however little it is sunk. So the least cut counts.
    swung = near((yield from _cuts(pairing, _SWING)))
    depth = min(float(cuts[:, 1, RADIUS].max()) for cuts in (touching, ahead, swung) if len(cuts))
    # The corners behind the hinge swing wider than the cut is now.
    low, high = (0, ahead[:, 0, HEIGHT].min()), (min(3 * depth, limit), ahead[:, 1, HEIGHT].max())
    return pairing.around(np.array([[low, high]])), depth


def _overlaps(pairing: Pairing, ahead: Floats) -> Work[Bools]:
    """Where the bodies stay in each other whichever way one turns, as a door sunk in the floor."""
    now = yield from portion(_cuts(pairing, HAIR, -HAIR), 0, 3)
    behind = yield from portion(_cuts(pairing, -NUDGE), 1, 3)
    lasting = pairing.around(now) & pairing.around(ahead) & pairing.around(behind)
    if (lasting & (pairing.circles.radii > _HINGE * pairing.reach)).any():
        lasting |= yield from portion(bearings_of(pairing, sunk=True), 2, 3)
    return lasting
