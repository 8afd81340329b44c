"""`equations --kind motion`: the equations, their small motions and their solutions."""
