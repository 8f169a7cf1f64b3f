"""RIS-0703-CCS: Signalling Layout and Signal Aspect Sequence Requirements."""

from compliance.engine.standard import Standard
from rules.common.asset_guides import BRITISH_ASSETS
from rules.gb.country import GB

STANDARD = Standard(
    "RIS-0703-CCS",
    "Signalling Layout and Signal Aspect Sequence Requirements",
    "Issue 2 draft 0.5, June 2022",
    country=GB,
    draft=True,
    asset_guides=BRITISH_ASSETS,
)

rule = STANDARD.rule
review = STANDARD.review
