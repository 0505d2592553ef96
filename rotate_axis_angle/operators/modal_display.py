"""What a running eyedropper or dial wants shown. The overlay draws it."""

from dataclasses import dataclass, field

import numpy as np
from bpy.types import Event, Header, Region

from ..core.rotation_batch import Rotations
from ..core.vectors import Floats
from ..core.view.projection import Projection
from ..scene.finders.snapping import Pick
from ..scene.stubs import Context, not_none, untyped


@dataclass
class Display:
    picks: list[Pick] = field(default_factory=list)
    """Marked where they are."""
    new_axis: bool = False
    """Whether the last pick's axis shows in place of the panel's turn."""
    angle: float | None = None
    """Shown in place of the panel's."""
    start: Floats | None = None
    """A point that the arc starts toward."""
    lines: Rotations | None = None
    """The axes in place of the panel's, which may depend on what is moving."""
    turns: Rotations | None = None
    """Where the ghost goes, in place of any turn about the axis."""
    applied: bool = False
    """Whether the scene shows the turn already, so that it needs no ghost."""
    ring: bool = False
    """Whether to draw the dial, which Blender hides during a drag."""
    caption: str = ""
    pointer: tuple[int, int] = (0, 0)
    """In the window's pixels."""


display: Display | None = None
hover: Display | None = None
"""What the toolbar tool would take, shown on top of the panel's turn."""
dial_highlights: set[int] = set()
"""The addresses of the regions whose dial was under the pointer when they were last drawn."""

Hints = list[tuple[str, str]]
"""Icons of keys, and what the keys do."""


def show(context: Context, shown: Display | None, hints: Hints | None = None) -> None:
    """Replace the display and the status bar's list of keys. None ends both."""
    global display
    display = shown

    def draw_hints(header: Header, _context: Context) -> None:
        for icon, text in hints or ():
            wide = icon in {"EVENT_CTRL", "EVENT_ESC"}  # These overflow their box.
            not_none(header.layout).label(text=f"  {text}" if wide else text, icon=untyped(icon))

    if context.workspace:
        untyped(context.workspace).status_text_set(draw_hints if hints else None)
    redraw(context)


def redraw(context: Context) -> None:
    for area in context.screen.areas if context.screen else ():
        if area.type == "VIEW_3D":
            area.tag_redraw()


def projection(region: Region) -> Projection:
    view = untyped(region.data)
    matrix = np.array(view.window_matrix, np.float64) @ np.array(view.view_matrix, np.float64)
    planes = np.array(view.clip_planes, np.float64)[:4] if view.use_clip_planes else None
    return Projection(matrix, np.array([region.width, region.height], np.float64), planes)


def pixel_in(region: Region, event: Event) -> Floats:
    return np.array([event.mouse_x - region.x, event.mouse_y - region.y], np.float64)


def is_over_dial(context: Context) -> bool:
    return context.region is not None and context.region.as_pointer() in dial_highlights


def is_over(region: Region, event: Event) -> bool:
    x, y = pixel_in(region, event)
    return bool(0 <= x < region.width and 0 <= y < region.height)


def ui_scale(context: Context) -> float:
    return float(context.preferences.system.ui_scale)
