"""Drawings: mechanisms given in one pose, rewritten with each point in its solids."""
