"""Solve the loop-closure equations in closed form, for positions and then for rates."""
