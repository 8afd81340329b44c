"""The choice of a view, and the symbols and bars put together in it."""
