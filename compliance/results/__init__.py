"""The result of a check: sign-off, baselines and diffs."""
