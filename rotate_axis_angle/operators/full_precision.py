"""Full precision beside Blender's 32-bit properties.

A property keeps 7 digits, which misses a bore at map coordinates, and the Info editor logs 6,
which changes 90° into 90.0002°. So the `exact` text holds the full numbers, as in
"angle=1.5707963267948966 pivot=0.1,0.2,0.3". Each counts only while its property still agrees with
it: whatever the user types wins.
"""

import numpy as np
from bpy.types import Operator
from numpy.typing import ArrayLike

from ..core import checks
from ..core.checks import RotationError
from ..core.vectors import Floats, Singles
from ..scene.stubs import untyped
from .properties import ExactProperties


def entries(values: ExactProperties) -> dict[str, Floats]:
    """Return the numbers in the `exact` text, by name."""
    found = {}
    try:
        for entry in values.exact.split():
            name, text = entry.split("=")
            numbers = [float(number) for number in text.split(",")]
            found[name] = checks.finite(numbers, name)
    except ValueError:
        raise RotationError('The "exact" text is damaged; leave it out or empty it') from None
    return found


def text_of(numbers_by_name: dict[str, Floats]) -> str:
    """Return the `exact` text that holds these numbers."""
    texts = []
    for name, numbers in sorted(numbers_by_name.items()):
        digits = ",".join(map(repr, numbers.reshape(-1).tolist()))
        texts.append(f"{name}={digits}")
    return " ".join(texts)


def set_entry(values: ExactProperties, name: str, numbers: Floats | None) -> None:
    """Replace one entry of the `exact` text. None removes it."""
    kept = entries(values)
    kept.pop(name, None)
    if numbers is not None:
        kept[name] = numbers
    values.exact = text_of(kept)


def shown(values: object, name: str) -> Floats:
    """Return the property's own 32-bit value. Raises `RotationError` unless it is finite."""
    value = np.array(getattr(values, name), np.float64)
    if not (np.abs(value) < checks.FLOAT32_MAX).all():  # Blender clamps infinity to this.
        raise checks.not_finite(name)
    return value


def recall(values: ExactProperties, name: str, *, from_log: bool = False) -> Floats:
    """Return the property's value, with its full digits where they still agree with it.

    With `from_log`, they need to agree only in the digits that the Info editor logs.
    """
    value = shown(values, name)
    full = entries(values).get(name)
    if full is None or full.size != value.size:
        return value
    # The sign is the property's, so that Flip and Rotate Back keep the digits.
    magnitude = np.abs(full).clip(0, checks.FLOAT32_MAX).reshape(value.shape)
    full = np.copysign(magnitude, value)
    agrees = value == full.astype(np.float32)
    if from_log:
        agrees |= value == _as_logged(full)
    return np.where(agrees, full, value)


def store(values: ExactProperties, name: str, value: ArrayLike) -> None:
    """Set the property, and keep its full digits unless the Info editor would log them all."""
    full = np.array(value, np.float64)
    setattr(values, name, full.tolist())
    if (_as_logged(full) == full).all():
        set_entry(values, name, None)
    else:
        set_entry(values, name, full)


def float_names(operator: Operator) -> list[str]:
    """Return the names of the operator's float properties, which all get full precision."""
    declared = untyped(operator.properties).bl_rna.properties
    return [each.identifier for each in declared if each.type == "FLOAT"]


def make_replayable(operator: Operator) -> None:
    """Set the operator's properties so that its line in the Info editor replays this very run."""
    values = untyped(operator.properties)
    for name in float_names(operator):
        store(values, name, recall(values, name, from_log=not operator.options.is_repeat))


def _as_logged(numbers: Floats) -> Singles:
    """Return the numbers as they come back from a line of the Info editor."""
    printed = [f"{number:g}" for number in numbers.astype(np.float32).reshape(-1).tolist()]
    return np.array(printed, np.float64).astype(np.float32).reshape(numbers.shape)
