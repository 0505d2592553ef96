"""The interface: panels, menus, preferences, and everything that shows in the viewport."""

from ..scene.saved_axes import axis_store
from . import handlers, menus, panels, preferences, settings, shortcut, translations
from .viewport import caches, dial, overlay, tool

_MODULES = (
    translations,
    axis_store,
    settings,
    panels,
    preferences,
    menus,
    shortcut,
    handlers,
    caches,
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
