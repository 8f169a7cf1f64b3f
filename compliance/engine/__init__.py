"""Standards, verdicts and findings, and running rules on subjects."""
