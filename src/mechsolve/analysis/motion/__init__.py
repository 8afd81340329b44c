"""The commands on motion: points, twists, input/output laws and the inverse model."""
