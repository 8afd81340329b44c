"""The kinematic diagram in motion, as a GIF or a page."""
