"""Data that is linked from another file, or overridden."""

from bpy.types import ID


def why_read_only(data: ID) -> str | None:
    """Return why Blender would not save changes to this data, or None if it would.

    The reason completes a sentence such as "its action is ...".
    """
    if not data.is_editable:
        return "linked from a library; make it local or add a library override"
    if data.override_library and data.override_library.is_system_override:
        return "a library override that is not editable; make the override editable"
    return None
