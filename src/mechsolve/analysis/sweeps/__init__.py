"""The `sweep` command: formulas tabulated over ranges."""
