"""The mathematics of rotating about a line. It needs numpy, and nothing from Blender.

Coordinates are right-handed, so +90° about Z takes X to Y. Matrices multiply column vectors, and
angles are in radians. Only the names in `__all__` are public.
"""

from .axis import Axis
from .checks import RotationError
from .rotation import axis_angle_from_matrix, rotation_matrix
from .screw import Screw

__all__ = ["Axis", "RotationError", "Screw", "axis_angle_from_matrix", "rotation_matrix"]
