"""The bars that join the symbols of one solid."""
