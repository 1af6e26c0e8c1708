"""Internal: the methods behind `solve`."""
