"""Questions that need both formulas and numbers."""
