"""Internal: what users keep and open again."""
