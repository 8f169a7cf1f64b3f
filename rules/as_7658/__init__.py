"""AS-7658: Level crossings: rail industry requirements."""

from compliance.standard import Standard

STANDARD = Standard(
    "AS-7658", "Level crossings: rail industry requirements", "2020, draft for public comment", region="AU", draft=True
)

rule = STANDARD.rule
review = STANDARD.review
process = STANDARD.process
