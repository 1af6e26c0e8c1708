"""The general engine's ground: any problem as tables, and the timing of any robot programme."""
