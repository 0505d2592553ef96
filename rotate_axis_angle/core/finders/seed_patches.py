"""Small sets of facets around one facet, each of which may lie on a single round surface.

Where a surface ends is not known beforehand, and it may blend into the next with no crease. But
on a cylinder, a cone or one ring of a torus, facets lie side by side like staves. So strips are
walked in each direction, and every short stretch that holds the seed is a candidate.
"""

import numpy as np

from ..vectors import Floats
from .flat_facets import Facets

_STRIP_REACH = 7
_MOST_STRIPS = 3
_ENOUGH_CORNERS = 10
"""Four more than a cone has parameters."""

_ALIKE = 8
"""How many times larger than another one facet of the same surface can be."""


def strip_patches(facets: Facets, seed: int) -> list[list[int]]:
    """The shortest stretches through the seed that a fit can test, each with the seed first."""
    entries = facets.neighbors.entries(seed)
    neighbors, hinges = facets.neighbors.members[entries], facets.neighbor_hinges[entries]
    # Those most like the seed first, for a large plane can have thousands of neighbors.
    unlikeness = np.abs(np.log((facets.areas[neighbors] + 1e-300) / facets.areas[seed]))
    strips: list[list[list[int]]] = []
    taken = {seed}
    for i in np.argsort(unlikeness, kind="stable")[: 2 * _MOST_STRIPS]:
        if (first := int(neighbors[i])) not in taken and len(strips) < _MOST_STRIPS:
            ahead = _walk(facets, [seed, first], hinges[i])
            behind = _walk(facets, ahead[::-1], hinges[i])[len(ahead) :]
            taken.update([first, *behind[:1]])
            strips.append(_stretches(facets, [*behind[::-1], *ahead], len(behind)))
    return [stretch for stretches in strips for stretch in stretches]


def _walk(facets: Facets, strip: list[int], hinge: Floats) -> list[int]:
    """Go on from the end of the strip, always over the edge most parallel to the last."""
    for _ in range(_STRIP_REACH):
        entries = facets.neighbors.entries(strip[-1])
        neighbors, hinges = facets.neighbors.members[entries], facets.neighbor_hinges[entries]
        order = np.argsort(-np.abs(hinges @ hinge))[:4].tolist()
        step = next((i for i in order if neighbors[i] not in strip), None)
        if step is None:
            break
        strip.append(int(neighbors[step]))
        hinge = hinges[step]
    return strip


def _stretches(facets: Facets, strip: list[int], seed_at: int) -> list[list[int]]:
    corners = [facets.corners.members[facets.corners.entries(f)][:50].tolist() for f in strip]
    stretches = []
    is_long = len(strip) > 2 * _STRIP_REACH and sum(map(len, corners)) <= 4 * len(strip)
    if is_long and _alike(facets, strip):
        # Where facets are fine, a short stretch is hardly curved.
        stretches.append([*strip[seed_at:], *strip[:seed_at]])
    for start in range(seed_at + 1):
        seen: set[int] = set()
        for end in range(start, len(strip)):
            seen.update(corners[end])
            if len(seen) >= 50:
                break
            enough = len(seen) >= _ENOUGH_CORNERS
            # A bevel of three segments has only eight corners.
            bevel = end - start == 2 and len(seen) == 8 and _alike(facets, strip[start : end + 1])
            if end >= seed_at and end - start >= 2 and (enough or bevel):
                stretches.append([*strip[seed_at : end + 1], *strip[start:seed_at]])
            if enough and end - start >= 2:
                break
    return stretches


def _alike(facets: Facets, strip: list[int]) -> bool:
    areas = facets.areas[strip]
    return bool(areas.max() < _ALIKE * areas.min())


def round_patch(facets: Facets, seed: int, size: int) -> list[int]:
    """The facets nearest to the seed, for surfaces whose triangles follow no pattern."""
    patch, front = [seed], np.array([seed])
    largest = facets.areas[seed]
    while len(front) and len(patch) < size:
        neighbors = facets.neighbors.gather(front)[0]
        areas = facets.areas[neighbors]
        if len(patch) == 1 and len(areas):
            largest = max(largest, np.median(areas) / 4)  # The seed may be a sliver.
        alike = neighbors[areas < _ALIKE * largest]  # Not the planes that the surface runs into.
        largest = max(largest, facets.areas[alike].max(initial=0))
        front = np.array(sorted(set(alike.tolist()).difference(patch)), np.intp)
        patch += front.tolist()
    return patch[:size]
