"""The third stage: from rows with a meaning to parts."""
