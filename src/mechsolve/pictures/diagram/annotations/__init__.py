"""What is written on a diagram: axes, names and velocities."""
