"""AS-7658: Level crossings: rail industry requirements."""

from compliance.engine.standard import Standard
from rules.au.country import AU
from rules.common.asset_guides import STRIKE_IN

STANDARD = Standard(
    "AS-7658",
    "Level crossings: rail industry requirements",
    "2020, draft for public comment",
    country=AU,
    draft=True,
    asset_guides=[STRIKE_IN],
)

rule = STANDARD.rule
review = STANDARD.review
process = STANDARD.process
