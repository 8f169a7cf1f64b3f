"""GERT8000-TS9: Rule Book module TS9."""

from compliance.engine.standard import Standard
from rules.gb.country import GB

STANDARD = Standard(
    "GERT8000-TS9",
    "Rule Book module TS9: Level crossings - signallers' instructions",
    "Issue 1, April 2008",
    country=GB,
)

rule = STANDARD.rule
review = STANDARD.review
