"""Settings, panels, menus, the overlay and the dial."""

from ..scene import saved_axis_store
from . import handlers, menus, panels, settings, subpanels
from .viewport import dial, overlay

_MODULES = (saved_axis_store, settings, panels, subpanels, menus, handlers, overlay, dial)


def register() -> None:
    for module in _MODULES:
        module.register()


def unregister() -> None:
    for module in reversed(_MODULES):
        module.unregister()
