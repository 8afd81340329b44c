"""The kinematic diagram."""
