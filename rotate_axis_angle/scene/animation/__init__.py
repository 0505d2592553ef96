"""F-Curves and Auto Keying."""
