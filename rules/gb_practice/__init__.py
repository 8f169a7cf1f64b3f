"""GB-PRACTICE: Common British practice."""

from compliance.standard import Standard

STANDARD = Standard("GB-PRACTICE", "Common British practice", "No standard: each figure has its source", region="GB")

rule = STANDARD.rule
review = STANDARD.review
process = STANDARD.process
