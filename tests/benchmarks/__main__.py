"""`make bench`, or `make bench ARGS="speed accuracy"` for some of its parts."""

import platform
import sys

import bpy
import numpy as np
import scipy

import rotate_axis_angle

from . import accuracy, checks, contact, ghost, hover, joints, scaling, speed

PARTS = {
    "speed": speed,
    "checks": checks,
    "scaling": scaling,
    "hover": hover,
    "contact": contact,
    "joints": joints,
    "ghost": ghost,
    "accuracy": accuracy,
}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"There is no benchmark {unknown.pop()}; choose from {', '.join(PARTS)}")
print(
    f"Blender {bpy.app.version_string}, Python {platform.python_version()}, "
    f"numpy {np.__version__}, SciPy {scipy.__version__}"
)
rotate_axis_angle.register()
try:
    for name in sys.argv[1:] or PARTS:
        print(f"\n## {name.title()}\n")
        PARTS[name].run()
finally:
    rotate_axis_angle.unregister()
