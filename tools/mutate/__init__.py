"""Mutation testing of `rules/` and `compliance/`. See docs/testing.md."""
