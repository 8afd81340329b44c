"""The short form of an exact result, and the order in which it is written."""
