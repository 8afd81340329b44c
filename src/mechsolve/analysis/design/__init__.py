"""The `extrema` and `solve` commands, which size a mechanism."""
