"""The update callbacks of the saved axes' properties.

Blender 4.2 never releases such a callback, nor the globals of its module. If those lead to `bpy`,
the wheel crashes on exit. So this module imports what it needs only when called.
"""


def on_rename(item: object, _context: object) -> None:
    from .saved_axes import keep_name_distinct

    keep_name_distinct(item)


def on_attach(item: object, _context: object) -> None:
    from .saved_axes import rebind

    rebind(item)
