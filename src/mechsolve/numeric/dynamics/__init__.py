"""The equilibrium of the solids as a linear system, and what its rank tells."""
