"""Literal results: short forms, input/output laws and efforts."""
