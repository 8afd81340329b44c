"""A formula in Unicode, LaTeX, Python or SymPy."""
