"""Numbers: compiled formulas, assembly, continuation and sweeps."""
