"""Listing the Rule Book's instructions, which are duties of people and not of a design."""

from compliance.engine.standard import Standard


def list_instructions(standard: Standard, text: str) -> None:
    """Each takes two lines of the text: its number and title, and then its paraphrase."""
    lines = text.strip().splitlines()
    for heading, paraphrase in zip(lines[::2], lines[1::2], strict=True):
        clause, _, title = heading.partition(" ")
        standard.process(clause, title, paraphrase.strip())
