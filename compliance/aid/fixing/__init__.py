"""Curing many faults together: what `lcx fix` does, and how `lcx design` finishes."""
