"""A URDF robot as a mechanism file."""
