"""A train of spur gears, unfolded and seen from the side."""
