"""The forms that a cell's value can take, and how each is read and written."""
