"""Rotate objects, bones and geometry about any line in space by an exact angle.

Blender is imported only on registration, so that `core` works without it.
"""


def register() -> None:
    from . import operators, ui

    operators.register()
    ui.register()


def unregister() -> None:
    from . import operators, ui

    ui.unregister()
    operators.unregister()
