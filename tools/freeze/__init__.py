"""Saves what a release promises, for tests/promises to hold later ones to. See docs/architecture.md."""
