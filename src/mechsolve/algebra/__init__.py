"""Exact scalars that keep the shape they have on paper."""
