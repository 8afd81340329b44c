"""Literal solutions of the equations and inequalities that a user poses."""
