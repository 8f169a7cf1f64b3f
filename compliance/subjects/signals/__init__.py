"""Subjects at a signal."""
