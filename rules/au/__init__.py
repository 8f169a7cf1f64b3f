"""Australia: what its standards share."""
