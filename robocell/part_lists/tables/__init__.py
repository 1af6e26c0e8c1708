"""The first stage: from bytes to a table of text."""
