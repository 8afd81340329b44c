"""A report as an HTML page or as LaTeX."""
