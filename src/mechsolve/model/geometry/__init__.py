"""Graphs of solids and of points, and rotations between bases."""
