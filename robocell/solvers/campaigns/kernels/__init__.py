"""The Numba code that plays and edits plans."""
