"""The shapes that the preview draws."""
