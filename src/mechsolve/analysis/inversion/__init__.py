"""The parts of the inverse model: the task, its solutions for a target, and its closed form."""
