"""Update callbacks for properties.

Blender 4.2 never frees an update callback or the class of a property group. Those keep the globals
of their functions alive, and if the globals refer to `bpy`, the `bpy` wheel crashes on exit. So
property groups have no methods, this module does not import `bpy`, and a callback looks up its
function only when it is called.
"""

from collections.abc import Callable


def calling(module: str, function: str) -> Callable[[object, object], None]:
    """Return a callback that calls the named function with the property group that has changed."""

    def update(group: object, _context: object) -> None:
        import sys  # As a global, it would refer to `bpy` through `sys.modules`.

        getattr(sys.modules[module], function)(group)

    return update
