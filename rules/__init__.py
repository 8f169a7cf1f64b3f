"""The standards: a folder each, and a file for each topic."""
