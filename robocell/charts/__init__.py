"""Internal: functions from data to a Plotly figure."""
