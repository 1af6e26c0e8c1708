"""Internal: experiments made of many solves."""
