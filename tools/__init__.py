"""Tools for working on lcx. They are not installed."""
