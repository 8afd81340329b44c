"""The motion that efforts cause."""
