"""The commands, one module each: a question in, an `Answer` out."""
