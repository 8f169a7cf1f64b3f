"""The track as trains see it: a directed graph, its speeds and gradients, and searches along it."""
