"""Internal: lower bounds on the makespan. Each is valid with splits whenever they are allowed."""
