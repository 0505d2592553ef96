"""Settings, panels, menus, preferences, and all that shows in the viewport."""

from ..scene.saved_axes import axis_store
from . import handlers, menus, preferences, settings, shortcut, sidebar
from .viewport import dial, overlay, tool

_MODULES = (
    axis_store,
    settings,
    sidebar,
    preferences,
    menus,
    shortcut,
    handlers,
    overlay,
    dial,
    tool,
)


def register() -> None:
    for module in _MODULES:
        module.register()


def unregister() -> None:
    for module in reversed(_MODULES):
        module.unregister()
