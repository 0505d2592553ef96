"""Work out lines in world space from the axis properties of the panel or of an operator."""

from collections.abc import Sequence

import numpy as np

from ..core.axis import Axis
from ..core.checks import RotationError
from ..core.rotation_batch import Rotations
from ..core.vectors import Floats, cross, transform_vectors, unit
from ..scene.result import Owner
from ..scene.stubs import Context
from . import full_precision, selection
from .properties import AngleProperties, AxisProperties

PIVOTS_WITHOUT_SELECTION = {"POINT", "CURSOR"}


def rotations(
    context: Context, values: AngleProperties, owners: Sequence[Owner], angle: Floats | float
) -> Rotations:
    """Return one rotation for each of the selected objects or bones, including the slide."""
    directions = direction(context, values, owners)
    pivots = pivot(context, values, owners)
    slide = float(full_precision.recall(values, "slide"))
    return Rotations.of(len(owners), directions, pivots, angle).with_slide(slide)


def single_axis(context: Context, values: AxisProperties) -> Axis:
    """Return the one axis of the whole selection. Individual Origins raises `RotationError`."""
    if values.pivot_point == "INDIVIDUAL":
        raise RotationError("Individual Origins has no single axis; choose another pivot")
    owners: Sequence[Owner] = []
    if values.pivot_point not in PIVOTS_WITHOUT_SELECTION:
        owners = selection.owners(context)
    return Axis(direction(context, values), pivot(context, values, owners))


def direction(context: Context, values: AxisProperties, owners: Sequence[Owner] = ()) -> Floats:
    """Return the direction (3,), or the directions (n, 3) if each owner has an axis of its own."""
    typed = Axis(full_precision.recall(values, "axis")).direction
    if owners and values.orientation == "LOCAL" and values.pivot_point == "INDIVIDUAL":
        return transform_vectors(local_axes(owners), typed)
    return _orientation_matrix(context, values) @ typed


def pivot(context: Context, values: AxisProperties, owners: Sequence[Owner]) -> Floats:
    """Return the pivot (3,), or the pivots (n, 3) if each owner has its own."""
    match values.pivot_point:
        case "POINT":
            return full_precision.recall(values, "pivot")
        case "CURSOR":
            return np.array(context.scene.cursor.location, np.float64)
        case "ACTIVE":
            return selection.active_point(context)
        case "INDIVIDUAL":
            return selection.world_matrices(owners)[:, :3, 3]
    if not owners:
        raise RotationError(
            "The pivot depends on the selection; select something, or set Pivot to Point"
        )
    points = selection.points(context, owners)
    if values.pivot_point == "BOUNDS":
        points = np.array([points.min(axis=0), points.max(axis=0)])
    center: Floats = points.mean(axis=0)
    return center


def view_axes(context: Context) -> Floats:
    """Return the view's X, Y and Z in world space, as the columns of a matrix."""
    # This is the view of the whole area, so that the sidebar and all parts of a quad view agree.
    view = getattr(context.space_data, "region_3d", None)
    if view is None:
        raise RotationError("The View orientation needs a 3D Viewport; choose another orientation")
    if view.view_perspective == "CAMERA":
        return np.array(view.view_matrix, np.float64)[:3, :3].T
    # Blender updates `view_matrix` only when it redraws.
    return np.array(view.view_rotation.to_matrix(), np.float64)


def _orientation_matrix(context: Context, values: AxisProperties) -> Floats:
    """Return the X, Y and Z of the chosen orientation, as the columns of a matrix."""
    match values.orientation:
        case "LOCAL":
            return local_axes([_owner_of_local_axes(context)]).reshape(3, 3)
        case "VIEW":
            recorded = full_precision.entries(values).get("view")
            if recorded is None or recorded.size != 3 * 3:
                return view_axes(context)
            return recorded.reshape(3, 3)
        case "CURSOR":
            return np.array(context.scene.cursor.matrix, np.float64)[:3, :3]
        case "CUSTOM":
            custom = context.scene.transform_orientation_slots[0].custom_orientation
            if custom is None:
                raise RotationError(
                    "The scene has no custom orientation in use; "
                    "choose one under Transform Orientation in the header"
                )
            return np.array(custom.matrix, np.float64)
    return np.eye(3)


def _owner_of_local_axes(context: Context) -> Owner:
    """Return the active object or bone, or else the first selected one."""
    active = selection.active(context)
    if active:
        return active
    owners = selection.owners(context)
    if not owners:
        raise RotationError("The Local orientation needs an object; select one")
    return owners[0]


def local_axes(owners: Sequence[Owner]) -> Floats:
    """Return the X, Y and Z of each owner, as the unit columns of matrices (n, 3, 3)."""
    axes = unit(selection.world_matrices(owners)[:, :3, :3].swapaxes(1, 2))
    is_erased = ~axes.any(axis=2)
    # A zero scale erases an axis. The cross product of the other two gives it back.
    for i, erased in np.argwhere(is_erased).tolist():
        axes[i, erased] = unit(cross(axes[i, (erased + 1) % 3], axes[i, (erased + 2) % 3]))
        if not axes[i, erased].any():
            raise RotationError(
                f'"{owners[i].name}" has zero scale and so no local axes; '
                "choose another orientation"
            )
    return axes.swapaxes(1, 2)
