"""The `verify` and `check` commands: whether a claimed result is right."""
