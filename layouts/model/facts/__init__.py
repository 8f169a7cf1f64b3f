"""Groups of columns that lcx itself measures with. A starter has those that its country lists."""
