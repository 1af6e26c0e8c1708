"""Taking units out of the machines' queues and inserting them again."""
