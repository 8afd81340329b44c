"""Actions on a diagram: loads, weights, springs, actuators, and those on a free body."""
