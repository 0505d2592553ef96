"""Work out which part of an assembly carries which: a spanning tree of their best joints."""

import heapq
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...progress import Work, portion
from ...vectors import length
from .box_tree import BoxTree
from .candidates import Candidate
from .judging import Doubt
from .part import Part
from .proximity import MAX_GAP
from .search import Joint, joint_from_arcs, settled_by_symmetry

BASE = 0
"""The index of the part that carries all others."""

_AREA_WORTH = 0.02
"""The score that a contact is worth which is as large as the square of the smaller part's size."""

_HALF_GAP = 0.03
"""The gap that halves a joint's strength, as a share of the smaller part's size.

Each disc in a stack is also near the next but one, and has the same axis.
"""

_PARENT_BONUS = 2.0
"""How many times as strong a joint counts if one of its parts is the other's parent already."""

_TAKEN = 0.03
"""How much of a joint's score is left if its arcs belong to a joint with a third part."""

_ARCS_SHARE = 0.9
"""The share of the progress that the search for arcs takes. The rest is for symmetries."""

_Pair = tuple[int, int]
_Joints = dict[_Pair, Joint]


@dataclass(frozen=True)
class Link:
    """A part, and the part that carries it. Both are indices."""

    child: int
    parent: int | None
    """None for the base, and for the first part of each group that is not joined to the base."""
    joint: Joint | None = None
    """None if there is no parent, or if the link was given."""


def link_parts(
    parts: Sequence[Part], parents: Mapping[int, int], hinged: Mapping[int, int]
) -> Work[list[Link]]:
    """Return one link for each part, outward from the base, so that parents come first.

    Both mappings lead from a child to its parent. `parents` are a hint, which wins a close call.
    The links in `hinged` are kept as they are.
    """
    joints = yield from portion(_joints_of(parts, hinged), 0, 1 / _ARCS_SHARE)
    offers = _offers_of(parts, joints, parents, hinged)
    centers = np.array([part.center for part in parts])
    nearest_first = np.argsort(length(centers - centers[BASE]), kind="stable").tolist()
    links = _strongest_tree(offers, [root for root in nearest_first if root not in hinged])
    steps = 1 / (1 - _ARCS_SHARE)
    return (yield from portion(_with_symmetries(parts, links), steps - 1, steps))


def _offers_of(
    parts: Sequence[Part], joints: _Joints, parents: Mapping[int, int], hinged: Mapping[int, int]
) -> list[list[tuple[float, Link]]]:
    """Return, for each part, the links to the parts that it could carry, with their strengths."""
    offers: list[list[tuple[float, Link]]] = [[] for _ in parts]
    for child, parent in hinged.items():
        offers[parent].append((math.inf, Link(child, parent)))
    for (first, second), strength in _strengths(parts, joints).items():
        if parents.get(first) == second or parents.get(second) == first:
            strength *= _PARENT_BONUS
        for child, parent in ((first, second), (second, first)):
            if child not in hinged:
                offers[parent].append((strength, Link(child, parent, joints[first, second])))
    return offers


def _joints_of(parts: Sequence[Part], hinged: Mapping[int, int]) -> Work[_Joints]:
    """Return the joint of each pair of parts that touch, unless hinges have settled the pair."""
    pairs = _neighbors(parts)
    joints: _Joints = {}
    for done, (first, second) in enumerate(pairs):
        both_hinged = first in hinged and second in hinged
        if both_hinged or hinged.get(first) == second or hinged.get(second) == first:
            continue
        yield done / len(pairs)
        joint = yield from portion(joint_from_arcs(parts[first], parts[second]), done, len(pairs))
        if joint.doubt is not Doubt.APART:
            joints[first, second] = joint
    return joints


def _with_symmetries(parts: Sequence[Part], links: list[Link]) -> Work[list[Link]]:
    """Try symmetry on the links in doubt. It is too slow to try on every pair that touches."""
    settled = []
    for done, link in enumerate(links):
        if link.joint and link.joint.doubt and link.parent is not None:
            yield done / len(links)
            search = settled_by_symmetry(link.joint, parts[link.parent], parts[link.child])
            link = replace(link, joint=(yield from portion(search, done, len(links))))
        settled.append(link)
    return settled


def _neighbors(parts: Sequence[Part]) -> list[_Pair]:
    """Return the pairs of parts whose bounding boxes are close enough for the parts to touch."""
    tree = BoxTree(np.array([part.low for part in parts]), np.array([part.high for part in parts]))
    pairs = []
    for index, part in enumerate(parts):
        margin = MAX_GAP * part.size
        for other in sorted(tree.overlapping(part.low - margin, part.high + margin).tolist()):
            if (parts[other].size, other) > (part.size, index):  # The smaller one sets the margin.
                pairs.append((other, index))
    return pairs


def _strengths(parts: Sequence[Part], joints: _Joints) -> dict[_Pair, float]:
    """Return how likely each pair of parts is to be joined, and not just to touch.

    Large parts are joined first. Otherwise a cover would hang from one of its own bolts.
    """
    shared_lines: list[list[Candidate]] = [[] for _ in parts]
    for pair, joint in joints.items():
        if joint.best and joint.best.lone_side is None:
            for index in pair:
                shared_lines[index].append(joint.best)

    strengths = {}
    for pair, joint in joints.items():
        score = 0.0
        if joint.best:
            score = joint.best.score
            side = joint.best.lone_side
            # A knee brushes against the body, but its round cap belongs to the shin's bearing.
            if side is not None and any(map(joint.best.is_same_line, shared_lines[pair[side]])):
                score *= _TAKEN
        size = min(parts[index].size for index in pair)
        closeness = 1 / (1 + joint.gap / (_HALF_GAP * size))
        strengths[pair] = size * closeness * (score + _AREA_WORTH * joint.area / size**2)
    return strengths


def _strongest_tree(offers: list[list[tuple[float, Link]]], roots: list[int]) -> list[Link]:
    """Grow a tree from each free root, always by the strongest link. This is Prim's method."""
    links: dict[int, Link] = {}
    for root in roots:
        # The indices break ties, so that links are never compared.
        queue = [(0.0, root, root, Link(root, None))]
        while queue:
            link = heapq.heappop(queue)[-1]
            if link.child in links:
                continue
            links[link.child] = link
            for strength, offer in offers[link.child]:
                heapq.heappush(queue, (-strength, link.child, offer.child, offer))
    return list(links.values())
