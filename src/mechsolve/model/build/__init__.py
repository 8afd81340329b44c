"""From the records of a file to its model."""
