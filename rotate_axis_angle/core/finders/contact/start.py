"""How two meshes stand at the start: what rubs, what separates, and what is in the way at once.

A sheet has no inside, and normals are often wrong. So this does not ask which side of a face is
solid. It tries small rotations, and looks at which triangles cut each other after them.
"""

from dataclasses import dataclass

import numpy as np

from ...progress import Work, portion
from ...vectors import Floats
from .bounds_tree import Sweep
from .circles import CircleSet, profile_coordinates
from .cylindrical_mesh import HEIGHT, RADIUS
from .intersections import flat_contacts
from .mesh_pair import MeshPair
from .overlaps import Overlaps, cut_points, find_cuts
from .rubbing import Rubbing
from .sliding import find_sliding

# These are the rotations that are tried, in radians.
SMALLEST_ANGLE = 5e-5
"""A contact within this angle is a contact at the start. Rounding to float32 moves it less."""
_SMALL_ANGLE = 0.03
"""Rough faces that separate, such as a scanned lid and its box, are clear after this angle."""
_CLEARING_ANGLES = (0.002, 0.008, _SMALL_ANGLE)
"""The smaller ones find the play between the teeth of two gears."""
_OPEN_ANGLE = 0.35
"""After this angle a rough lid cuts its box only at the hinge."""

# These are shares of the reach, which is how far the moving mesh extends from the axis.
ON_AXIS = 0.005
"""Whatever is this near the axis is the hinge itself, as the edge that a lid rotates about is."""
NEAR_HINGE = 0.2
"""What digs in this near the axis is the back edge of a lid. Further out, it is an obstacle."""
_MOST_SUNK = 0.015
"""How deep a lid's hinge may be sunk into its box by mistake."""

_BACK_CORNER_REACH = 3
"""The corners behind a hinge swing this many times as far from the axis as the cut that they make
at the start."""

_SLOWER_NEAR_HINGE = 4
"""Near the axis, rough faces take this many times as long to separate as their radius explains."""


@dataclass(frozen=True)
class Start:
    rubbing: Rubbing
    clear_angles: Floats
    """For each cell of the grid, the angle that faces which touch there need to separate."""
    ignored_depth: float
    """How deep a touch may go and mean nothing: the rounding, and how far the hinge is sunk."""


def examine_start(pair: MeshPair) -> Work[Start | None]:
    """Return what the search must overlook, or None if the rotation is blocked at once."""
    sliding = yield from portion(find_sliding(pair), 0, 6)
    sliding_circles = pair.circles_around(sliding.low, sliding.high)
    rubbing = Rubbing.none(pair).with_sliding(pair, sliding_circles, sliding)
    pair = rubbing.left_out_of(pair)
    if (yield from portion(_presses_flat(pair), 1, 6)):
        return None

    touching = yield from portion(find_cuts(pair, SMALLEST_ANGLE), 2, 6)
    if not len(touching):
        return Start(rubbing, np.zeros(sliding_circles.cells.shape), pair.rounding)

    rubbing, hinge_depth = yield from portion(_add_hinge(pair, rubbing, touching), 3, 6)
    if _is_blocked(pair, rubbing, touching, SMALLEST_ANGLE):
        rubbing = yield from portion(_add_sunk_surfaces(pair, rubbing), 4, 6)
    clear_angle: float | None = 0.0
    if _is_blocked(pair, rubbing, touching, SMALLEST_ANGLE):
        clear_angle = yield from portion(_angle_that_clears(pair, rubbing), 5, 6)
    if clear_angle is None:
        return None

    ignored_depth = pair.rounding
    if hinge_depth < _MOST_SUNK * pair.reach:
        ignored_depth += hinge_depth
    return Start(rubbing, _clear_angles(pair, touching, clear_angle), ignored_depth)


def _presses_flat(pair: MeshPair) -> Work[bool]:
    """Return whether solid faces lie on each other, and the rotation drives them together.

    A trial rotation does not show that for a lid whose sides are flush with those of its box.
    """
    found = [np.empty((0, 2))]
    for a, b, done in pair.candidates(Sweep(-SMALLEST_ANGLE, SMALLEST_ANGLE, pair.flush)):
        yield done
        if not len(a):
            continue
        moving, fixed = pair.moving.corners[a], pair.fixed.corners[b]
        points, forward = flat_contacts(moving, fixed, SMALLEST_ANGLE)
        found.append(forward[profile_coordinates(points)[:, RADIUS] > NEAR_HINGE * pair.reach])
    forward = np.concatenate(found)
    if not len(forward):
        return False
    # A moving face presses if it faces forward, and a fixed one if it faces backward. A sheet has
    # no outside, so it leaves the decision to the other face.
    pressing = forward * (pair.moving.winding(), -pair.fixed.winding())
    return bool(((pressing >= 0).all(axis=1) & pressing.any(axis=1)).any())


def _is_blocked(pair: MeshPair, rubbing: Rubbing, cuts: Overlaps, angle: float) -> bool:
    """Return whether any of the cuts at this angle is neither rubbing nor near the hinge."""
    hinge_radius = NEAR_HINGE * pair.reach
    if (pair.grid.circles_in(cuts.low, cuts.high) & ~rubbing.circles).reach_beyond(hinge_radius):
        return True

    # The rest are on circles that rub. They block only if they are new, and between other surfaces.
    cuts = cuts.where(cuts.low[:, RADIUS] > hinge_radius)
    was_cut, _ = cut_points(pair, cuts.moving, cuts.fixed, -SMALLEST_ANGLE)
    cuts = cuts.where(~was_cut)
    _, points = cut_points(pair, cuts.moving, cuts.fixed, angle)
    rows, edges = np.nonzero(np.isfinite(points[..., 0]))
    moving, fixed = cuts.moving[rows], cuts.fixed[rows]
    return not rubbing.explains(pair, moving, fixed, points[rows, edges], angle).all()


def _add_hinge(pair: MeshPair, rubbing: Rubbing, touching: Overlaps) -> Work[tuple[Rubbing, float]]:
    """Add the circles on which the back edge of a lid or a door digs in, if it does.

    Also return how far from the axis it digs in at the start, or 0.
    """
    hinge_radius = NEAR_HINGE * pair.reach

    def near_hinge(cuts: Overlaps) -> Overlaps:
        is_sliding = rubbing.sliding_circles.cover(cuts.low, cuts.high)
        return cuts.where(~is_sliding & (cuts.low[:, RADIUS] < hinge_radius))

    now = near_hinge(touching)
    ahead = near_hinge((yield from portion(find_cuts(pair, _SMALL_ANGLE), 0, 2)))
    if not len(now) or not len(ahead):
        return rubbing, 0.0

    depth = now.greatest_radius()
    if touching.greatest_radius() > hinge_radius:
        # A rough lid cuts its box everywhere while it is closed. Its hinge shows once it is open.
        depth = min(depth, ahead.greatest_radius())
        opened = near_hinge((yield from portion(find_cuts(pair, _OPEN_ANGLE), 1, 2)))
        if len(opened):
            depth = min(depth, opened.greatest_radius())

    low = (0.0, ahead.low[:, HEIGHT].min())
    high = (min(_BACK_CORNER_REACH * depth, hinge_radius), ahead.high[:, HEIGHT].max())
    circles = pair.circles_around(np.array([low]), np.array([high]))
    return rubbing.with_hinge(pair, circles, Overlaps.joined([now, ahead])), depth


def _add_sunk_surfaces(pair: MeshPair, rubbing: Rubbing) -> Work[Rubbing]:
    """Add the surfaces that stay in each other both ways, like a door that is sunk in the floor."""
    trials = [(SMALLEST_ANGLE, -SMALLEST_ANGLE), (_SMALL_ANGLE,), (-_SMALL_ANGLE,)]
    lasting: CircleSet = ~pair.grid.no_circles()
    found = []
    for done, angles in enumerate(trials):
        cuts = yield from portion(find_cuts(pair, *angles), done, len(trials))
        found.append(cuts)
        lasting &= pair.circles_around(cuts.low, cuts.high)
        if not lasting.reach_beyond(NEAR_HINGE * pair.reach):
            return rubbing
    return rubbing.with_sliding(pair, lasting, found[0])


def _angle_that_clears(pair: MeshPair, rubbing: Rubbing) -> Work[float | None]:
    """Return a small angle after which nothing is in the way, or None if there is none."""
    for done, angle in enumerate(_CLEARING_ANGLES):
        cuts = yield from portion(find_cuts(pair, angle), done, len(_CLEARING_ANGLES))
        if not _is_blocked(pair, rubbing, cuts, angle):
            return angle
    return None


def _clear_angles(pair: MeshPair, touching: Overlaps, clear_angle: float) -> Floats:
    """Return, for each cell of the grid, the angle that the touching faces need to separate."""
    radii, hinge_radius = pair.grid.radii, NEAR_HINGE * pair.reach
    is_near_hinge = radii < hinge_radius

    # While rough faces separate, their bumps touch anywhere among the cuts.
    low, high = touching.low.min(axis=0), touching.high.max(axis=0)
    separating = pair.circles_around(low[None], high[None])
    delays = np.where(is_near_hinge, _SLOWER_NEAR_HINGE * hinge_radius / radii, 1.0)
    return np.where(separating.cells, np.minimum(clear_angle * delays, _OPEN_ANGLE), 0.0)
