"""How two bodies stand at the start: what rubs, what parts, and what is in the way at once.

A sheet has no inside, and normals are often wrong. So the turn is tried, by a hair and by a nudge.
"""

from dataclasses import dataclass

import numpy as np

from ...progress import Work, portion
from ...vectors import Bools, Floats
from .bearings import bearings_of
from .body import HEIGHT, RADIUS
from .circles import places_of
from .events import crossings, lying_flat
from .pairing import Pairing
from .tree import Window, pairs

# In radians.
HAIR, _NUDGE, _SWING = 5e-5, 0.03, 0.35
_NUDGES = (0.002, 0.008, _NUDGE)
"""The smaller ones find the play between the teeth of two gears."""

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
    free_from: Floats
    """For each circle, the angle from which a touch counts. Infinite where the bodies rub."""
    slack: float
    """A depth that means nothing: that of rounding, or of a hinge that is slightly sunk."""


def roughness(pairing: Pairing, points: Floats) -> Floats:
    """More slack for touches beside a back edge, where a speck would be worth degrees."""
    hinged = pairing.circles.radii[0] < _AXIS * pairing.reach
    beside = places_of(points)[:, RADIUS] < _HINGE * pairing.reach
    return np.where(hinged & beside, _SPECK * pairing.reach, 0.0)


def judge(pairing: Pairing) -> Work[Start | None]:
    """None if the turn is blocked at once."""
    circles, limit = pairing.circles, _HINGE * pairing.reach
    bearings = yield from portion(bearings_of(pairing, sunk=False), 0, 6)
    rubbing = bearings | (circles.radii < _AXIS * pairing.reach)
    pairing = pairing.without(bearings)
    if (yield from portion(_presses_flat(pairing), 1, 6)):
        return None
    touching = yield from portion(_cuts(pairing, HAIR), 2, 6)
    if not len(touching):
        return Start(np.where(rubbing, np.inf, 0.0), pairing.rounding)

    hinge, depth = yield from portion(_hinge(pairing, bearings, touching), 3, 6)
    rubbing |= hinge

    def in_the_way(cuts: Floats) -> bool:
        far = circles.radii > limit
        return bool((circles.within(cuts[:, 0], cuts[:, 1]) & far & ~rubbing).any())

    clear_from = 0.0
    if in_the_way(touching):
        rubbing |= yield from portion(_overlaps(pairing), 4, 6)
    if in_the_way(touching):
        for done, clear_from in enumerate(_NUDGES):
            if not in_the_way((yield from portion(_cuts(pairing, clear_from), 15 + done, 18))):
                break
        else:
            return None
    # While rough faces part, their bumps touch anywhere among the cuts, and longest near the axis.
    parting = pairing.around(np.array([[touching[:, 0].min(axis=0), touching[:, 1].max(axis=0)]]))
    slower = np.where(circles.radii < limit, 4 * limit / circles.radii, 1)
    free_from = np.where(parting, np.minimum(clear_from * slower, _SWING), 0.0)
    free_from[pairing.around(touching) & (circles.radii < limit) & (free_from < _NUDGE)] = _NUDGE
    free_from[rubbing] = np.inf
    return Start(free_from, pairing.rounding + (depth if depth < _SUNK * pairing.reach else 0))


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


def _hinge(pairing: Pairing, bearings: Bools, touching: Floats) -> Work[tuple[Bools, float]]:
    """The circles on which the back of a lid or a door digs in, and how far out it does so now."""
    limit = _HINGE * pairing.reach

    def near(cuts: Floats) -> Floats:
        new = ~pairing.circles.cover(bearings, cuts[:, 0], cuts[:, 1])
        return cuts[new & (cuts[:, 0, RADIUS] < limit)]

    closed = touching[:, 1, RADIUS].max() > limit
    touching, ahead = near(touching), near((yield from portion(_cuts(pairing, _NUDGE), 0, 2)))
    if not (len(touching) and len(ahead)):
        return pairing.circles.none(), 0.0
    depth = float(touching[:, 1, RADIUS].max())
    if closed:
        # Closed, a rough lid cuts its box everywhere. What is the hinge shows once it is open.
        swung = near((yield from portion(_cuts(pairing, _SWING), 1, 2)))
        depth = min(
            float(cuts[:, 1, RADIUS].max()) for cuts in (touching, ahead, swung) if len(cuts)
        )
    # The corners behind the hinge swing wider than the cut is now.
    low, high = (0, ahead[:, 0, HEIGHT].min()), (min(3 * depth, limit), ahead[:, 1, HEIGHT].max())
    return pairing.around(np.array([[low, high]])), depth


def _overlaps(pairing: Pairing) -> Work[Bools]:
    """Where the bodies stay in each other whichever way one turns, as a door sunk in the floor."""
    lasting = ~pairing.circles.none()
    for done, angles in enumerate([(HAIR, -HAIR), (_NUDGE,), (-_NUDGE,)]):
        lasting &= pairing.around((yield from portion(_cuts(pairing, *angles), done, 4)))
        if not (lasting & (pairing.circles.radii > _HINGE * pairing.reach)).any():
            return pairing.circles.none()
    return lasting | (yield from portion(bearings_of(pairing, sunk=True), 3, 4))
