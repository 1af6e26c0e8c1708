"""Internal: a result as files for people and for other programs."""
