"""Install the zip in a scratch profile, and open a box's lid about its tilted hinge."""

import importlib
import math
import os
import tempfile
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from PIL import Image, ImageDraw

from .build import ROOT, build

if TYPE_CHECKING:
    from bpy.types import Object

Vector = tuple[float, ...]

OUTPUT = ROOT / "build" / "demo"
EXTENSION = "bl_ext.user_default.rotate_axis_angle"


def add_box(bpy: ModuleType, name: str, size: Vector, location: Vector, color: Vector) -> "Object":
    """Add a colored box, and return it."""
    bpy.ops.mesh.primitive_cube_add(size=1, location=location)
    obj: Object = bpy.context.object
    obj.name = name
    obj.scale = size
    material = bpy.data.materials.new(name)
    if material.node_tree is None:
        material.use_nodes = True
    material.node_tree.nodes["Principled BSDF"].inputs["Base Color"].default_value = color
    obj.active_material = material
    return obj


def make_scene(bpy: ModuleType) -> "Object":
    """Make a scene with a closed, tilted box, and return its lid."""
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    stand = bpy.data.objects.new("Stand", None)
    bpy.context.collection.objects.link(stand)
    box = add_box(bpy, "Box", (3, 2, 1.2), (0, 0, -0.6), (0.1, 0.25, 0.5, 1))
    lid = add_box(bpy, "Lid", (3, 2, 0.15), (0, 0, 0.075), (0.8, 0.35, 0.08, 1))
    box.parent = lid.parent = stand
    stand.rotation_euler = (0.15, -0.3, 0.4)
    bpy.context.view_layer.update()

    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples = 32
    scene.cycles.use_denoising = False
    scene.render.resolution_x, scene.render.resolution_y = 560, 480
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (0.5, 0.5, 0.5, 1)
    scene.camera.data.lens = 58
    scene.camera.data.shift_y = 0.08
    return lid


def render(bpy: ModuleType, path: Path, caption: str) -> Image.Image:
    """Render the scene to a file, and return the picture with the caption on it."""
    bpy.context.scene.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)
    picture = Image.open(path).convert("RGB")
    ImageDraw.Draw(picture).text((16, 12), caption, fill="black", font_size=22)
    return picture


def run(scratch: Path) -> None:
    """Run the demo with its Blender profile in `scratch`, and write the results to `OUTPUT`."""
    archive = build(ROOT / "dist")
    os.environ["BLENDER_USER_RESOURCES"] = str(scratch)
    bpy = importlib.import_module("bpy")  # Blender reads that variable when it is imported.
    bpy.ops.extensions.package_install_files(
        filepath=str(archive), repo="user_default", enable_on_install=True
    )
    if EXTENSION not in bpy.context.preferences.addons:
        raise SystemExit(f"Blender rejected {archive}; its reason is above")

    lid = make_scene(bpy)
    before = render(bpy, scratch / "before.png", "Before")
    # The hinge is the lid's lower back edge.
    vertices = bpy.data.objects[lid.name].data.vertices
    start, end = (lid.matrix_world @ vertices[i].co for i in (6, 2))
    bpy.ops.rotate_axis_angle.rotate(axis=end - start, angle=math.radians(70), pivot=start)
    after = render(bpy, scratch / "after.png", "After: 70° about the hinge")

    OUTPUT.mkdir(parents=True, exist_ok=True)
    picture = Image.new("RGB", (2 * before.width, before.height))
    picture.paste(before, (0, 0))
    picture.paste(after, (before.width, 0))
    picture.save(OUTPUT / "lid.png")
    bpy.ops.wm.save_as_mainfile(filepath=str(OUTPUT / "lid.blend"))
    # The wheel crashes or hangs on exit while a class is registered.
    bpy.ops.preferences.addon_disable(module=EXTENSION)
    print(f"Wrote {OUTPUT / 'lid.blend'} and {OUTPUT / 'lid.png'}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        run(Path(folder))
