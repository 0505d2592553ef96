"""A round surface that one of the methods found, with the evidence for it."""

from dataclasses import dataclass

from ...vectors import Floats, Ints
from .feature import SurfaceKind


@dataclass(frozen=True)
class Fit:
    """What every method returns, so that `surface_axis` can compare them."""

    kind: SurfaceKind
    direction: Floats
    pivot: Floats
    """The point of the axis that is level with the middle of the surface."""
    radius: float
    length: float
    """How far the surface reaches along the axis."""
    facets: Ints
    """The facets of the mesh that lie on the surface."""
    noise: float
    """The RMS residual of the vertices."""
    deviation: float
    is_exact: bool = False
    """Whether rounding alone explains the noise."""
