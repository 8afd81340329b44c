"""What mechsolve says to its users: errors and notes as data, and their French catalogue."""
