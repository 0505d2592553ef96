"""Find the axis that the user means by pointing at something."""

import numpy as np

from ...core.checks import RotationError
from ...core.finders.symmetry.parts import Parts, split
from ...core.progress import Work
from ...core.vectors import Floats, transform_points
from ...scene.finders.picking import Hit
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ..translation import iface_, n_
from .jobs import Jobs

NO_AXIS = n_("No axis here")

_MOST_TINTED_TRIANGLES = 50_000
"""A larger part is not tinted, because the tint goes to the GPU again on every redraw."""


def axis_under(
    pointer: Pointer, jobs: Jobs, *, surfaces_only: bool = False, whole_part: bool = False
) -> Pick | None:
    """Return the vertex, edge or surface under the pointer, or else the symmetry of the part.

    Raises `Pending` while the search goes on.
    """
    if whole_part:
        pick = _symmetry_under(pointer.hit, jobs)
        if pick is None:
            cause = n_("This part has no axis of symmetry, or several alike")
            raise RotationError(f"{cause}; pick a hole, an edge or a face")
        return pick
    if surfaces_only:
        pick = jobs.short_outcome(pointer.surface())
    else:
        pick = jobs.short_outcome(pointer.anything())
    return pick or _symmetry_under(pointer.hit, jobs)


def _symmetry_under(hit: Hit, jobs: Jobs) -> Pick | None:
    """Return the axis of symmetry of the connected part that was hit, if it has one."""
    mesh_key = (hit.surface, hit.world.tobytes())
    parts = jobs.outcome(mesh_key, iface_("Finding the part"), lambda: _split_into_parts(hit))
    part = int(parts.labels[hit.triangle])
    return jobs.outcome(
        (mesh_key, part),
        iface_("Finding its symmetry"),
        lambda: _find_symmetry(parts, part, hit.point),
    )


def _split_into_parts(hit: Hit) -> Work[Parts]:
    points = transform_points(hit.world, hit.surface.points)
    return (yield from split(points, hit.surface.triangles))


def _find_symmetry(parts: Parts, part: int, point: Floats) -> Work[Pick | None]:
    found = yield from parts.symmetry(part)
    if found is None:
        return None
    kind = PickKind.SYMMETRY if found.order else PickKind.ROUND_PART
    patch = None
    if np.count_nonzero(parts.labels == part) <= _MOST_TINTED_TRIANGLES:
        patch = parts.corners(part)
    return Pick(kind, point, found.axis, tolerance=found.tolerance, patch=patch, order=found.order)
