"""Data that is linked from another file, or overridden."""

from bpy.types import ID


def why_read_only(data: ID) -> str | None:
    """Why changes to this data would not be kept."""
    if not data.is_editable:
        return "linked from a library; make it local or add a library override"
    if data.override_library and data.override_library.is_system_override:
        return "a library override that is not editable; make the override editable"
    return None
