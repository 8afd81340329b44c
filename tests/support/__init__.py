"""What the tests share: mechanisms, ways to run a command, and mathematics done on paper."""
