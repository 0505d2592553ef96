"""The named axes that a scene stores."""
