"""Listing the clauses that are duties of people, and not of a design."""

import re

from compliance.engine.standard import Standard


def list_duties(standard: Standard, text: str, *, guidance: bool | None = None) -> None:
    """Each starts with a line of the text that has its number and title. Its paraphrase is indented below that."""
    for duty in re.split(r"\n(?=\S)", text.strip()):
        heading, _, paraphrase = duty.partition("\n")
        if not paraphrase:
            raise ValueError(f"'{heading}' has no paraphrase indented below it.")
        clause, title = heading.split(" ", 1)
        standard.process(clause, title, " ".join(paraphrase.split()), guidance=guidance)
