"""Where a surface that is meant to be round lies against something, and only its facets collide."""

import numpy as np

from ...progress import Work
from ...vectors import Bools, Floats, Ints
from .body import ANGLE, HEIGHT, RADIUS, Body
from .pairing import Pairing
from .tree import Window, pairs


def bearings_of(pairing: Pairing, sunk: bool) -> Work[Bools]:
    """Their circles. With `sunk`, level faces count that are a little way into each other."""
    (moving, fixed), wear = pairing.bodies, pairing.wear
    boxes = [np.empty((0, 2, 2))]
    for a, b, done in pairs(*pairing.trees, Window(0, 0, -wear[HEIGHT])):
        yield done
        low = np.maximum(moving.low[a, :ANGLE], fixed.low[b, :ANGLE])
        high = np.minimum(moving.high[a, :ANGLE], fixed.high[b, :ANGLE])
        both_round = moving.is_round[a] & fixed.is_round[b]
        rub = both_round | _grazes(fixed, b, moving, a, wear) | _grazes(moving, a, fixed, b, wear)
        rub &= (moving.high[a] - fixed.low[b] > pairing.flush)[:, :ANGLE].all(axis=1)
        rub &= (fixed.high[b] - moving.low[a] > pairing.flush)[:, :ANGLE].all(axis=1)
        # Faces square to the axis rub without overlapping if they are rough, or sunk in each other.
        bumps = np.maximum(moving.high[a] - moving.low[a], fixed.high[b] - fixed.low[b])[:, HEIGHT]
        rub |= both_round & (bumps < wear[HEIGHT]) & ((bumps > pairing.flush) | sunk)
        boxes.append(np.sort(np.stack([low[rub], high[rub]], axis=1), axis=1))
    return pairing.around(np.concatenate(boxes))


def _grazes(body: Body, rows: Ints, barrel: Body, facets: Ints, wear: Floats) -> Bools:
    """Which triangles come no further into a barrel's facet than a facet is from being round."""
    low, high = barrel.low[facets, RADIUS], barrel.high[facets, RADIUS]
    outside = body.low[rows, RADIUS] >= low - wear[RADIUS]
    inside = body.high[rows, RADIUS] <= high + wear[RADIUS]
    outside &= barrel.spans(facets, body.innermost[rows])
    inside &= barrel.spans(facets, body.outermost[rows])
    grazes: Bools = barrel.is_round[facets] & (low > 0.89 * high) & (outside | inside)
    return grazes
