"""Update callbacks for properties.

Blender 4.2 never releases such a callback or a property group's class, nor the globals of their
functions. If those lead to `bpy`, the wheel crashes on exit. So property groups have no methods,
and a callback looks its function up only when it is called.
"""

from collections.abc import Callable


def calling(module: str, function: str) -> Callable[[object, object], None]:
    """A callback that passes the property's owner to this function."""

    def update(owner: object, _context: object) -> None:
        import sys

        getattr(sys.modules[module], function)(owner)

    return update
