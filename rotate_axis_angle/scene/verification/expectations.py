"""Motions that several checks expect. `comparison.Expectation` describes their form."""

import numpy as np

from ...core.vectors import Floats
from ..result import Owner
from .comparison import PLAYBACK_NOISE, transforms_differ
from .measurement import Measurement


def stays(_owner: Owner, _before: Measurement, _after: Measurement) -> Floats:
    """Expect no motion at all."""
    return np.eye(4)


def about_carried_axis(matrix: Floats, before: Measurement, after: Measurement) -> Floats:
    """Return the rotation at each frame, for an axis that moves with the carrier."""
    old, new = before.carrier_matrices, after.carrier_matrices
    if old is None or new is None:
        return matrix
    # A constraint can tie an object to the world although it has a parent. That is right too.
    steady = np.broadcast_to(matrix, old.shape)
    if not transforms_differ(steady, before.matrices, after.matrices, PLAYBACK_NOISE).any():
        return matrix
    motions: Floats = new @ np.linalg.pinv(new[0]) @ matrix @ old[0] @ np.linalg.pinv(old)
    return motions
