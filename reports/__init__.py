"""A result, written out."""
