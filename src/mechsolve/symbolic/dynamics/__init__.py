"""Literal equations of motion, their small motions and their classic solutions."""
