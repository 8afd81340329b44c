"""The curves of a sweep."""
