"""Forward dynamics: the motion that efforts cause, integrated in time."""
