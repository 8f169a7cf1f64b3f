"""What a railway is: units, tables, the model, the track graph and the readers."""
