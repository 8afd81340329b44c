"""The `equations` command: what a correction writes before it solves anything."""
