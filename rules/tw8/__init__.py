"""GERT8000-TW8: Rule Book module TW8."""

from compliance.engine.standard import Standard
from rules.common.asset_guides import BRITISH_ASSETS
from rules.gb.country import GB

STANDARD = Standard(
    "GERT8000-TW8",
    "Rule Book module TW8: Level crossings",
    "Issue 4, April 2008",
    country=GB,
    asset_guides=BRITISH_ASSETS,
)

rule = STANDARD.rule
