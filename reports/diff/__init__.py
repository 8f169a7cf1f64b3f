"""How two states of a design differ, written out."""
