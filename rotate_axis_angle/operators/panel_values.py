"""Read and write the panel's values, which are stored with the scene."""

import numpy as np
from bpy.types import Operator

from ..core.axis import Axis
from ..core.vectors import Floats
from ..scene.stubs import Context, untyped
from . import full_precision
from .action_properties import PanelProperties

_ROUNDING_ERROR = 2e-7
"""The error that 32-bit vertices leave in a fitted vector, as a share of its largest component."""

_NOT_SHARED = {"rna_type", "name", "exact"}


def settings(context: Context) -> PanelProperties:
    """Return the panel's values."""
    values: PanelProperties = untyped(context.scene).rotate_axis_angle
    return values


def set_axis(context: Context, axis: Axis) -> None:
    """Put a line into the panel, where it stays whatever is selected next."""
    panel = settings(context)
    full_precision.store(panel, "axis", _without_rounding_errors(axis.direction))
    full_precision.store(panel, "pivot", _without_rounding_errors(axis.pivot))
    panel.orientation = "GLOBAL"
    panel.pivot_point = "POINT"


def _without_rounding_errors(vector: Floats) -> Floats:
    """Return the vector with zero for each tiny component, which the panel would show as "-0"."""
    limit = _ROUNDING_ERROR * min(1, np.abs(vector).max())
    return np.where(np.abs(vector) < limit, 0.0, vector)


def fill_from_panel(context: Context, operator: Operator) -> None:
    """Give the operator the panel's value for each property that its caller left out."""
    panel = untyped(settings(context))
    values = untyped(operator.properties)
    shared = set(panel.bl_rna.properties.keys()) & set(values.bl_rna.properties.keys())
    for name in shared - _NOT_SHARED:
        if not values.is_property_set(name):
            setattr(values, name, getattr(panel, name))
    if "exact" in shared and not values.is_property_set("exact"):
        for name in shared.intersection(full_precision.float_names(operator)):
            full_precision.set_entry(values, name, full_precision.recall(panel, name))
