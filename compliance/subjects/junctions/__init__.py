"""Routes, junctions and the indicators on the approach to them."""
