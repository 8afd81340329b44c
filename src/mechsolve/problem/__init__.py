"""A model with its options and its solvers, and the values and formulas that every command uses."""
