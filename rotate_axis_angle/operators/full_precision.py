"""Full precision beside Blender's 32-bit properties.

A property keeps 7 digits, which misses a bore at map coordinates, and the Info editor logs 6,
which turns 90° into 90.0002°. So the `exact` text holds the full numbers, as in
"angle=1.5707963267948966 pivot=0.1,0.2,0.3". Each counts only while its property still agrees with
it: whatever the user types wins.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.checks import RotationError
from ..core.vectors import Floats, Singles
from .properties import AxisProperties


def entries(owner: AxisProperties) -> dict[str, Floats]:
    try:
        pairs = (entry.split("=") for entry in owner.exact.split())
        return {
            name: checks.finite(list(map(float, text.split(","))), name) for name, text in pairs
        }
    except ValueError:
        raise RotationError('The "exact" text is damaged; leave it out or empty it') from None


def set_entry(owner: AxisProperties, name: str, values: Floats | None) -> None:
    kept = {key: old for key, old in entries(owner).items() if key != name}
    if values is not None:
        kept[name] = values.reshape(-1)
    owner.exact = text_of(kept)


def text_of(values: dict[str, Floats]) -> str:
    return " ".join(
        f"{key}={','.join(map(repr, numbers.tolist()))}" for key, numbers in sorted(values.items())
    )


def shown(owner: object, name: str) -> Floats:
    """The 32-bit value itself."""
    value = np.array(getattr(owner, name), np.float64)
    if not (np.abs(value) < checks.FLOAT32_MAX).all():  # Blender clamps infinity to this.
        raise checks.not_finite(name)
    return value


def recall(owner: AxisProperties, name: str, *, logged: bool = False) -> Floats:
    """A property's value. If it may be `logged`, it need only agree to the digits of the log."""
    value = shown(owner, name)
    full = entries(owner).get(name)
    if full is None or full.size != value.size:
        return value
    # The sign is the property's, so that Flip and turning back keep the digits.
    full = np.copysign(np.abs(full).clip(0, checks.FLOAT32_MAX).reshape(value.shape), value)
    agrees = (value == full.astype(np.float32)) | (logged & (value == _as_logged(full)))
    return np.where(agrees, full, value)


def store(owner: AxisProperties, name: str, value: ArrayLike) -> None:
    full = np.array(value, np.float64)
    setattr(owner, name, full.tolist())
    set_entry(owner, name, None if (_as_logged(full) == full).all() else full)


def _as_logged(values: Floats) -> Singles:
    printed = [f"{number:g}" for number in values.astype(np.float32).reshape(-1).tolist()]
    return np.array(printed, np.float64).astype(np.float32).reshape(values.shape)
