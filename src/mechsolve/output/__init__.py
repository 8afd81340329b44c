"""Results as text, LaTeX, Python, JSON and tables."""
