"""GERT8000-TW8: Rule Book module TW8."""

from compliance.engine.standard import Standard
from rules.common.asset_guides import BRITISH_ASSETS

STANDARD = Standard(
    "GERT8000-TW8",
    "Rule Book module TW8: Level crossings",
    "Issue 4, April 2008",
    region="GB",
    asset_guides=BRITISH_ASSETS,
)

rule = STANDARD.rule
review = STANDARD.review
process = STANDARD.process
