"""Subjects at a crossing."""
