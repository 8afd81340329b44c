"""Close the loops literally, by the rules of the course."""
