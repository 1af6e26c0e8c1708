"""What one cell says: a number, a time, a count, a list of machines or a date."""
