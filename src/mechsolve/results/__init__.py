"""What a command finds, before it is written in any format."""
