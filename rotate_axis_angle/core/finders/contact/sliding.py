"""Find where a surface that is meant to be round lies against another at the start.

A pin fits its bore, and yet their facets collide as it rotates. That is not a contact.
"""

import numpy as np

from ...progress import Work
from ...vectors import Bools, Ints
from .bounds_tree import Sweep
from .cylindrical_mesh import RADIUS, WIDEST_FACET, CylindricalMesh
from .mesh_pair import MeshPair
from .overlaps import Overlaps

_LEAST_RADIUS_RATIO = np.cos(WIDEST_FACET / 2)
"""The least radius of a cylinder's facet, as a share of its greatest. A cap's facet has less."""


def find_sliding(pair: MeshPair) -> Work[Overlaps]:
    """Return the pairs of triangles that slide on each other at the start."""
    moving, fixed = pair.moving, pair.fixed
    found = []
    for a, b, done in pair.candidates(Sweep(0, 0, pair.flush)):
        yield done
        both_round = moving.is_round[a] & fixed.is_round[b]
        grazes = _grazes(fixed, b, moving, a, pair) | _grazes(moving, a, fixed, b, pair)
        slides = both_round | grazes
        a, b = a[slides], b[slides]
        found.append(Overlaps(a, b, *pair.common_bounds(a, b)))
    return Overlaps.joined(found)


def _grazes(
    mesh: CylindricalMesh, triangles: Ints, other: CylindricalMesh, facets: Ints, pair: MeshPair
) -> Bools:
    """Return which triangles only graze a facet of a cylinder, as a flat cheek grazes a knuckle.

    Such a triangle, from outside or from inside, reaches no further than the facet's own radii.
    """
    low, high = other.low[facets, RADIUS], other.high[facets, RADIUS]
    is_cylinder = other.is_round[facets] & (low > _LEAST_RADIUS_RATIO * high)

    from_outside = mesh.low[triangles, RADIUS] >= low - pair.roughness[RADIUS]
    from_outside &= other.spans(facets, mesh.inner_azimuths[triangles])
    from_inside = mesh.high[triangles, RADIUS] <= high + pair.roughness[RADIUS]
    from_inside &= other.spans(facets, mesh.outer_azimuths[triangles])
    grazes: Bools = is_cylinder & (from_outside | from_inside)
    return grazes
