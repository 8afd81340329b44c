"""Solve mechanisms described in a YAML file."""
