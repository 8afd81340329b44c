"""The closure equations: their assembly, and their solution along a motion."""
