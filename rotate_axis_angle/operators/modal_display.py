"""What a running eyedropper, the dial or the tool shows. The viewport's overlay draws it."""

from dataclasses import dataclass, field

from bpy.types import Header

from ..core.rotation_batch import Rotations
from ..core.vectors import Floats
from ..scene.finders.snapping import Pick
from ..scene.stubs import Context, not_none, untyped

Hints = list[tuple[str, str]]
"""The icons of keys for the status bar, each with what the key does."""

_WIDE_ICONS = {"EVENT_CTRL", "EVENT_ESC"}
"""These icons overflow their box, and would touch the text."""


@dataclass
class Display:
    """Everything that the overlay needs to draw one moment of a running operator."""

    picks: list[Pick] = field(default_factory=list)
    """The points, edges and surfaces to highlight."""
    new_axis: bool = False
    """Whether the axis of the last pick is drawn instead of the panel's rotation."""
    angle: float | None = None
    """The angle to draw instead of the panel's."""
    arc_start: Floats | None = None
    """A point in the direction where the angle's arc starts."""
    axes: Rotations | None = None
    """The axes to draw instead of the panel's, which would move along with the selection."""
    ghost_rotations: Rotations | None = None
    """The rotations that move the ghost, instead of a rotation around the axis."""
    is_applied: bool = False
    """Whether the scene shows the rotation already, so that no ghost is needed."""
    show_ring: bool = False
    """Whether to draw the dial's ring, which Blender hides during a drag."""
    caption: str = ""
    """The text beside the pointer."""
    pointer: tuple[int, int] = (0, 0)
    """The pointer's position in the window, in pixels."""


display: Display | None = None
"""What the running eyedropper or dial shows."""

hover: Display | None = None
"""What a click with the toolbar tool would take. It is drawn over the panel's rotation."""

dial_highlights: set[int] = set()
"""The addresses of the regions whose dial was under the pointer when they were last drawn."""


def show(context: Context, new_display: Display, hints: Hints) -> None:
    """Replace the display and the list of keys in the status bar."""
    global display
    display = new_display

    def draw_hints(header: Header, _context: Context) -> None:
        for icon, text in hints:
            if icon in _WIDE_ICONS:
                text = f"  {text}"
            not_none(header.layout).label(text=text, icon=untyped(icon), translate=False)

    untyped(context.workspace).status_text_set(draw_hints)
    redraw(context)


def clear(context: Context) -> None:
    """Remove the display, and give the status bar back to Blender."""
    global display
    display = None
    if context.workspace:
        untyped(context.workspace).status_text_set(None)
    redraw(context)


def redraw(context: Context) -> None:
    """Redraw every 3D Viewport of the window."""
    if context.screen is None:
        return
    for area in context.screen.areas:
        if area.type == "VIEW_3D":
            area.tag_redraw()


def is_over_dial(context: Context) -> bool:
    return context.region is not None and context.region.as_pointer() in dial_highlights
