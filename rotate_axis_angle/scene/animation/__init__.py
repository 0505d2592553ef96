"""Read and write F-Curves: for Animate, Whole Animation, Bake and Auto Keying."""
