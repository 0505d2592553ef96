"""The axis that hovering stands for, and what to call it."""

import numpy as np

from ...core.checks import RotationError
from ...core.finders.surfaces.feature import SurfaceKind
from ...core.finders.symmetry.parts import Parts, split
from ...core.progress import Work
from ...core.vectors import Floats, transform_points
from ...scene.finders.picking import Hit
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ...scene.stubs import Context
from .. import units
from .jobs import Jobs

_MOST_TINTED = 50_000
"""Triangles. A larger part is not worth sending to the GPU on every redraw."""


def axis_under(
    pointer: Pointer, jobs: Jobs, *, surfaces_only: bool = False, whole_part: bool = False
) -> Pick | None:
    """A corner, an edge or a surface, or else the symmetry of the part. May raise `Pending`."""
    if whole_part:
        if pick := _of_part(pointer.hit, jobs):
            return pick
        raise RotationError(
            "This part has no axis of symmetry, or several alike; pick a bore, an edge or a face"
        )
    pick = jobs.briefly(pointer.surface() if surfaces_only else pointer.anything())
    return pick or _of_part(pointer.hit, jobs)


def caption(context: Context, pick: Pick) -> str:
    words = [pick.name]
    if pick.kind in {SurfaceKind.CYLINDER, PickKind.RIM}:
        words.append(f"radius {units.length_text(context, pick.radius)}")
    if pick.tolerance:
        shown = pick.tolerance if units.uses_radians(context) else np.degrees(pick.tolerance)
        # An estimate, so one digit is all that is worth showing.
        rounded = pick.tolerance * float(f"{shown:.1g}") / shown
        words.append(f"approx. ±{units.angle_text(context, rounded)}")
    return ", ".join(words)


def _of_part(hit: Hit, jobs: Jobs) -> Pick | None:
    mesh = (hit.surface, hit.world.tobytes())
    parts = jobs.outcome(mesh, "Finding the part", lambda: _split(hit))
    part = int(parts.labels[hit.triangle])
    return jobs.outcome((mesh, part), "Finding its symmetry", lambda: _pick(parts, part, hit.point))


def _split(hit: Hit) -> Work[Parts]:
    return (
        yield from split(transform_points(hit.world, hit.surface.points), hit.surface.triangles)
    )


def _pick(parts: Parts, part: int, point: Floats) -> Work[Pick | None]:
    found = yield from parts.symmetry(part)
    if found is None:
        return None
    kind = PickKind.SYMMETRY if found.order else PickKind.ROUND_PART
    small = np.count_nonzero(parts.labels == part) <= _MOST_TINTED
    patch = parts.corners(part) if small else None
    return Pick(kind, point, found.axis, tolerance=found.tolerance, patch=patch, order=found.order)
