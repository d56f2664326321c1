"""What a source is: its preparation, its direction and its period."""
