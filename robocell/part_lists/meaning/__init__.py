"""The second stage: what the table's rows and columns mean."""
