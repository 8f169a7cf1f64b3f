"""OpenStreetMap's railways. Only what the tags say is taken, and what cannot be used is a note, never an error."""
