"""RIS-0792-CCS: Level Crossing Operational Interfaces with Trains."""

from compliance.standard import Standard

STANDARD = Standard(
    "RIS-0792-CCS", "Level Crossing Operational Interfaces with Trains", "Issue 1, December 2016", region="GB"
)

rule = STANDARD.rule
review = STANDARD.review
process = STANDARD.process
