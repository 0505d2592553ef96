"""The axis that a selection of vertices or faces stands for."""
