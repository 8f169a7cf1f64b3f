"""RIS-0792-CCS: Level Crossing Operational Interfaces with Trains."""

from compliance.engine.standard import Standard
from rules.common.asset_guides import BRITISH_ASSETS
from rules.gb.country import GB

STANDARD = Standard(
    "RIS-0792-CCS",
    "Level Crossing Operational Interfaces with Trains",
    "Issue 1, December 2016",
    country=GB,
    leads=True,
    asset_guides=BRITISH_ASSETS,
)

rule = STANDARD.rule
review = STANDARD.review
process = STANDARD.process
