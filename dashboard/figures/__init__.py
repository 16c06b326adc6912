"""Pure functions from a problem and a plan to a plotly figure, written as plain dictionaries."""
