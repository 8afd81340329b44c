"""Worked solutions: the steps of a computation, each a true equation."""
