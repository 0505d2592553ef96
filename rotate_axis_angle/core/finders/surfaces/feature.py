"""What Pick finds on a surface: its kind, its axis, and how sure that is."""

from dataclasses import dataclass
from enum import Enum

from ...vectors import Floats

_EXACT = 1e-4
"""In radians. A direction that is known this well counts as exact."""


class SurfaceKind(Enum):
    """The shapes that Pick tells apart. Each value is the name that the user sees."""

    FLAT = "Flat Face"
    CYLINDER = "Cylinder"
    CONE = "Cone"
    TORUS = "Torus"
    THREAD = "Thread"
    ROUND = "Round Surface"
    """Any other surface of revolution, such as a lathed or subdivided one."""


@dataclass(frozen=True)
class Feature:
    """A flat face with its normal, or a round surface with its center line."""

    kind: SurfaceKind
    direction: Floats
    pivot: Floats
    patch: Floats
    """The corners (3 n, 3) of the triangles that it was found from."""
    radius: float = 0.0
    """The mean distance of the surface from its axis. It is zero for a flat face."""
    tolerance: float = 0.0
    """The radians by which the direction may be off. It is zero for an exact fit."""

    @property
    def name(self) -> str:
        """The name that the user sees. Code compares `kind` instead."""
        return self.kind.value

    @property
    def triangle_count(self) -> int:
        return len(self.patch) // 3


def stated_tolerance(tolerance: float) -> float:
    """Return the tolerance that a `Feature` states. It is zero for a fit that counts as exact."""
    if tolerance <= _EXACT:
        return 0.0
    return tolerance
