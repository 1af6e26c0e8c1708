"""Views that show the state."""
