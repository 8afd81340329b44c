"""A YAML file to checked records that remember their line."""
