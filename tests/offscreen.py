"""Run drawing code on the `bpy` wheel, which has no window."""

import bpy
import gpu
import numpy as np

SIZE = 200
FROM_ABOVE = np.diag([0.25, 0.25, -0.1, 1]), np.eye(4)
"""Window and view matrices that show 8 m across, looking down Z."""


def with_a_gpu(work):
    """Call `work` where the GPU can be used, and return what it returns."""
    if hasattr(gpu, "init"):
        gpu.init()
        return work()
    outcomes = []

    class Engine(bpy.types.RenderEngine):
        bl_idname = bl_label = "OFFSCREEN"
        bl_use_gpu_context = True

        def render(self, depsgraph):
            outcomes.append(work())

    scene = bpy.context.scene
    scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    scene.render.resolution_percentage = 1
    bpy.utils.register_class(Engine)
    scene.render.engine = Engine.bl_idname
    bpy.ops.render.render()
    bpy.utils.unregister_class(Engine)
    return outcomes[0]


def picture(draw, size=SIZE):
    """What `draw` leaves on black, as (y, x, RGB) from 0 to 255."""
    screen = gpu.types.GPUOffScreen(size, size)
    with screen.bind():
        frame = gpu.state.active_framebuffer_get()
        frame.clear(color=(0, 0, 0, 1), depth=1)
        draw()
        pixels = frame.read_color(0, 0, size, size, 4, 0, "UBYTE")
    screen.free()
    pixels.dimensions = size * size * 4
    return np.array(pixels, int).reshape(size, size, 4)[..., :3]
