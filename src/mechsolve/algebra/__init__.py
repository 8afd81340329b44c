"""Exact scalars and vectors: a small computer algebra that keeps the brackets used on paper."""
