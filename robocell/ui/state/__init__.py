"""What a visitor has entered and solved. It draws nothing."""
