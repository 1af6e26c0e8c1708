"""Internal: the compiled inner loops. They release the GIL and never allocate."""
