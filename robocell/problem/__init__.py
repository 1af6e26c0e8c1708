"""Internal: what is asked. It imports nothing else of robocell."""
