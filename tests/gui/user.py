"""A simulated user: the mouse, the keyboard, and eyes on the frame buffer."""

import importlib
import shutil
import struct
from pathlib import Path

import bpy
import numpy as np
from bpy_extras.view3d_utils import (
    location_3d_to_region_2d,
    region_2d_to_origin_3d,
    region_2d_to_vector_3d,
)
from mathutils import Euler, Vector

WORK = Path(__file__).parent.parent
EXTENSION = "bl_ext.user_default.rotate_axis_angle"
_DIGITS = ["ZERO", "ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE"]
_KEYS = dict(zip("0123456789", _DIGITS, strict=True))
_KEYS |= {" ": "SPACE", ".": "PERIOD", "-": "MINUS", "/": "SLASH"}
_ROW = 21
"""The height of a field or a button, in pixels."""
_BUTTONS = {
    "Pick": (0.25, 70),
    "Selection": (0.65, 70),
    "Two Parts": (0.25, 91),
    "Two Poses": (0.65, 91),
    "Axis X": (0.45, 115),
    "Flip": (0.76, 177),
    "Pick Pivot": (0.83, 204),
    "Angle": (0.45, 233),
    "Other Way": (0.76, 233),
    "Pick Angle": (0.83, 233),
    "Slide": (0.4, 257),
    "Geometry": (0.65, 304),
    "Rotate": (0.4, 357),
    "Back": (0.8, 357),
}
"""Each control's position for `sidebar`, in Object Mode and while the pivot is not a point."""
_FIRST_SUBPANEL = 395
_SUBPANEL_HEADER = 26
_SUBPANELS = {
    "OBJECT": ["Hinge", "Align", "Copies", "Animate", "Place on Axis", "Saved Axes", "Matrix"],
    "POSE": ["Align", "Animate", "Place on Axis", "Saved Axes", "Matrix"],
    "EDIT": ["Align", "Place on Axis", "Saved Axes", "Matrix"],
}
_pointer = [400, 400]


def addon(module):
    return importlib.import_module(f"{EXTENSION}.{module}")


def window():
    return bpy.context.window_manager.windows[0]


def area():
    return next(area for area in window().screen.areas if area.type == "VIEW_3D")


def region(kind="WINDOW"):
    return next(region for region in area().regions if region.type == kind)


def viewport():
    return bpy.context.temp_override(window=window(), area=area(), region=region())


def panel():
    return window().scene.rotate_axis_angle


def wait(steps=3):
    for _ in range(steps):
        yield


def event(kind, value, **options):
    window().event_simulate(kind, value, x=_pointer[0], y=_pointer[1], **options)
    yield


def move(pixel, **options):
    _pointer[:] = map(round, pixel)
    yield from event("MOUSEMOVE", "NOTHING", **options)
    yield


def press(key, **options):
    yield from event(key, "PRESS", **options)
    yield from event(key, "RELEASE", **{k: v for k, v in options.items() if k != "unicode"})
    yield


def click(pixel, **options):
    yield from move(np.add(pixel, 1), **options)
    yield from move(pixel, **options)
    yield from press("LEFTMOUSE", **options)
    yield 0.4  # Or the next click would make it a double click.


def write(text):
    for letter in text:
        yield from event(_KEYS.get(letter, letter.upper()), "PRESS", unicode=letter)
        yield from event(_KEYS.get(letter, letter.upper()), "RELEASE")


def fill(pixel, text):
    """Type into a number field."""
    yield from click(pixel)
    yield from write(text)
    yield from press("RET")


def search(text):
    yield from move((region().x + 200, region().y + 500))
    yield from press("F3")
    yield from write(text)
    yield from press("RET")
    yield from wait()


def at(point):
    """Return the window's pixel of a point in the world."""
    main = region()
    return np.add(location_3d_to_region_2d(main, main.data, Vector(point)), (main.x, main.y))


def on_surface(obj):
    """Return a pixel where the object is in front, as near to its middle as possible."""
    main, scene = region(), window().scene
    depsgraph = window().view_layer.depsgraph
    centers = [obj.matrix_world @ face.center for face in obj.data.polygons]
    pixels = np.array([at(center) for center in centers[:: 1 + len(centers) // 300]])
    for pixel in sorted(pixels, key=lambda pixel: np.linalg.norm(pixel - pixels.mean(axis=0))):
        in_region = pixel - (main.x, main.y)
        origin = region_2d_to_origin_3d(main, main.data, in_region)
        direction = region_2d_to_vector_3d(main, main.data, in_region)
        *_, hit, _ = scene.ray_cast(depsgraph, origin, direction)
        if hit == obj:
            return pixel
    raise AssertionError(f"{obj.name} is hidden")


def sidebar(x, y):
    """Return a pixel of the sidebar, given as a share of its width and a distance from its top."""
    bar = region("UI")
    return bar.x + x * bar.width, bar.y + bar.height - y


def _mode():
    active = window().view_layer.objects.active
    return active.mode if active else "OBJECT"


def _in_the_main_panel(x, y):
    """Return the pixel of a position as in `_BUTTONS`, allowing for the rows that come and go."""
    rows = 0
    if panel().pivot_point == "POINT" and y > _BUTTONS["Pick Pivot"][1]:
        rows += 3
    if _mode() != "OBJECT" and y > _BUTTONS["Two Poses"][1]:
        rows -= 1
    if _mode() != "OBJECT" and y > _BUTTONS["Geometry"][1]:
        rows -= 1
    return sidebar(x, y + rows * _ROW)


def button(name):
    """Return the pixel of a control of the main panel, at its default size."""
    return _in_the_main_panel(*_BUTTONS[name])


def subpanel(name, below=0, x=0.4):
    """Return a pixel on or below a subpanel's header. The subpanels above must be closed."""
    header = _FIRST_SUBPANEL + _SUBPANEL_HEADER * _SUBPANELS[_mode()].index(name)
    return _in_the_main_panel(x, header + below)


def set_values(**values):
    for name, value in values.items():
        setattr(panel(), name, value)
    area().tag_redraw()
    yield from wait()


def look(target=(0, 0, 0), distance=9, rotation=(1.1, 0, 0.6)):
    view = region().data
    view.view_location, view.view_distance = target, distance
    view.view_rotation = Euler(rotation).to_quaternion()
    area().tag_redraw()
    yield from wait()


def pixels():
    """Return the screen as (y, x, RGB), with y upward as Blender counts."""
    data = (WORK / "Xvfb_screen0").read_bytes()
    header = struct.unpack(">25I", data[:100])
    rows = np.frombuffer(data, np.uint8, offset=header[0] + 12 * header[19])
    return rows.reshape(header[5], header[4], 4)[::-1, :, 2::-1].astype(int)


def settle():
    """Wait for the work behind a hover to end."""
    while any(getattr(operator, "_timer", None) for operator in window().modal_operators):
        yield 0.1
    yield from wait()


def use_the_tool():
    with viewport():
        bpy.ops.wm.tool_set_by_id(name="rotate_axis_angle.tool")
    area().spaces.active.show_region_ui = False
    yield from wait(8)


def screenshot(name):
    yield from wait(5)
    shutil.copy(WORK / "Xvfb_screen0", WORK / f"{name}.xwd")


def set_quality(high):
    """Switch what only pictures need. Without a graphics card it takes most of a test's time."""
    system, space = bpy.context.preferences.system, area().spaces.active
    system.viewport_aa = "8" if high else "OFF"
    system.use_overlay_smooth_wire = system.use_edit_mode_smooth_wire = high
    space.shading.show_cavity = space.overlay.show_floor = high
    space.overlay.show_axis_x = space.overlay.show_axis_y = space.overlay.show_ortho_grid = False


def picture(name, box=None):
    """Take a screenshot for the manual. `box` crops it to (left, top, right, bottom)."""
    set_quality(high=True)
    yield from wait(10)
    yield from screenshot(name)
    if box:
        (WORK / f"{name}.box").write_text(" ".join(map(str, box)))
    set_quality(high=False)


def film(name, frames=1):
    """Add the screen to an animation, for so many tenths of a second."""
    yield from wait(4)
    (folder := WORK / f"{name}.film").mkdir(exist_ok=True)
    for _ in range(frames):
        shutil.copy(WORK / "Xvfb_screen0", folder / f"{len(list(folder.iterdir())):03}.xwd")


def reports():
    """Return the lines of the Info editor."""
    editor = next(a for a in window().screen.areas if a.type == "DOPESHEET_EDITOR")
    editor.type = "INFO"
    with bpy.context.temp_override(window=window(), area=editor, region=editor.regions[-1]):
        bpy.ops.info.select_all(action="SELECT")
        bpy.ops.info.report_copy()
    editor.ui_type = "TIMELINE"
    return bpy.context.window_manager.clipboard.splitlines()


def checkpoint():
    """Make what a test has set up an undo step, as it would be for a user."""
    with viewport():
        bpy.ops.ed.undo_push(message="Set up")
    yield from wait()


def select(*objects):
    """Select only these objects, and make the last one active."""
    layer = window().view_layer
    layer.update()
    for obj in layer.objects:
        obj.select_set(obj in objects)
    layer.objects.active = objects[-1] if objects else None


def start_afresh():
    """Open the default file with only its cube, and show the Rotate tab."""
    for key in ("LEFT_CTRL", "LEFT_SHIFT", "LEFT_ALT"):  # A simulated one stays down.
        yield from press(key)
    bpy.ops.wm.read_homefile(use_factory_startup=True, load_ui=True)
    set_quality(high=False)
    yield from wait()
    for name in ("Camera", "Light"):
        bpy.data.objects.remove(bpy.data.objects[name])
    area().spaces.active.show_region_ui = True
    yield from wait(8)
    region("UI").active_panel_category = "Rotate"
    yield from look()
    yield from checkpoint()
