"""Whether a plan holds on a floor that runs it from the job queue. See docs/hand-over.md."""
