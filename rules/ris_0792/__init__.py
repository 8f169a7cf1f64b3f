"""RIS-0792-CCS: Level Crossing Operational Interfaces with Trains."""

from compliance.engine.standard import Standard
from rules.common.asset_guides import BRITISH_ASSETS

STANDARD = Standard(
    "RIS-0792-CCS",
    "Level Crossing Operational Interfaces with Trains",
    "Issue 1, December 2016",
    region="GB",
    asset_guides=BRITISH_ASSETS,
)

rule = STANDARD.rule
review = STANDARD.review
process = STANDARD.process
