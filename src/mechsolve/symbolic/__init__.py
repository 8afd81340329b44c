"""Literal results: kinematics, laws and efforts."""
