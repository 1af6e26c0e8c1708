"""Internal: what is answered: schedules, their checker, and what can be said about them."""
