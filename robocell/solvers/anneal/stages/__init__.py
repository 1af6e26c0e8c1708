"""The searches that take turns in a round."""
