"""GB-PRACTICE: Common British practice."""

from compliance.engine.standard import Standard
from rules.common.asset_guides import BRITISH_ASSETS
from rules.gb.country import GB

STANDARD = Standard(
    "GB-PRACTICE",
    "Common British practice",
    "No standard: each figure has its source",
    country=GB,
    asset_guides=BRITISH_ASSETS,
)

rule = STANDARD.rule
