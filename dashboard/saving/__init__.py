"""Saved work: the scenario format, and the database that holds it."""
