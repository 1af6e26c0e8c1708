"""The baseline: what a sensible planner would do."""
