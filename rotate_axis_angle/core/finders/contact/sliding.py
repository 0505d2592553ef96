"""Find where a surface that is meant to be round lies against another at the start.

A pin fits its bore, and yet their facets collide as it rotates. That is not a contact.
"""

import numpy as np

from ...progress import Work
from ...vectors import Bools, Ints
from .bounds_tree import Sweep
from .cylindrical_mesh import HEIGHT, PROFILE, RADIUS, WIDEST_FACET, CylindricalMesh
from .mesh_pair import MeshPair
from .overlaps import Overlaps

_LEAST_RADIUS_RATIO = np.cos(WIDEST_FACET / 2)
"""The least radius of a cylinder's facet, as a share of its greatest. A cap's facet has less."""


def find_sliding(pair: MeshPair, include_sunk: bool) -> Work[Overlaps]:
    """Return the pairs of triangles that slide on each other at the start.

    With `include_sunk`, that includes smooth faces square to the axis that are only close to each
    other, such as the bottom of a door that is sunk a little way into the floor.
    """
    moving, fixed = pair.moving, pair.fixed
    found = []
    for a, b, done in pair.candidates(Sweep(0, 0, least_overlap=-pair.roughness[HEIGHT])):
        yield done
        both_round = moving.is_round[a] & fixed.is_round[b]
        grazes = _grazes(fixed, b, moving, a, pair) | _grazes(moving, a, fixed, b, pair)
        overlap = np.minimum(moving.high[a] - fixed.low[b], fixed.high[b] - moving.low[a])
        slides = (both_round | grazes) & (overlap[:, PROFILE] > pair.flush).all(axis=1)

        # Rough faces that are square to the axis rub even where these two triangles do not overlap.
        thickness = np.maximum(moving.thickness(a), fixed.thickness(b))
        both_level = both_round & (thickness < pair.roughness[HEIGHT])
        if not include_sunk:
            both_level &= thickness > pair.flush
        slides |= both_level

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
