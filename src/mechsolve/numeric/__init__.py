"""Numbers: compiled formulas, assembly, continuation, equilibrium and ranks."""
