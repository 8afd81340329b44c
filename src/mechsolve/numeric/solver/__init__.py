"""The value of any formula at any state of an assembled mechanism."""
