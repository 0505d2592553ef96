"""Pixels and views of the regions of a 3D Viewport."""

import numpy as np
from bpy.types import Event, Region

from ..core.vectors import Floats
from ..core.view.projection import Projection
from ..scene.stubs import Context, untyped


def projection(region: Region) -> Projection:
    """Return the mapping between the world and the region's pixels."""
    view = untyped(region.data)
    matrix = np.array(view.window_matrix, np.float64) @ np.array(view.view_matrix, np.float64)
    clip_planes = None
    if view.use_clip_planes:
        clip_planes = np.array(view.clip_planes, np.float64)[:4]
    return Projection(matrix, np.array([region.width, region.height], np.float64), clip_planes)


def pixel_in(region: Region, event: Event) -> Floats:
    """Return the pointer's position, measured from the region's lower left corner."""
    return np.array([event.mouse_x - region.x, event.mouse_y - region.y], np.float64)


def is_over(region: Region, event: Event) -> bool:
    x, y = pixel_in(region, event)
    return bool(0 <= x < region.width and 0 <= y < region.height)


def ui_scale(context: Context) -> float:
    return float(context.preferences.system.ui_scale)
