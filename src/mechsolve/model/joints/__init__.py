"""The kinds of joint and of transmission, and the records of those of a mechanism."""
