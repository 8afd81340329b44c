"""What the names of a formula mean in one mechanism, its units, and how it is computed."""
