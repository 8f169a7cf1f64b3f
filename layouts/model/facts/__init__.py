"""The columns that one family of clauses needs. The tables mix them in."""
