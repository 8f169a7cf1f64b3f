"""Great Britain: what its standards share."""
