"""Controls that change the state."""
