"""Internal: part lists and scenarios in, exports out."""
