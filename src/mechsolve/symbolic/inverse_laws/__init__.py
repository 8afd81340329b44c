"""The inverse model in closed form: its scalar equations, and their solution one by one."""
