"""`lcx explain`."""

import shutil
import textwrap
from collections.abc import Iterator

import click

from compliance.engine import catalogue
from compliance.engine.standard import Level, Method, Rule
from lcx import printing
from reports.terminal import styled
from reports.wording import edition

_METHODS = {
    Method.COMPUTED: "computed from the layout",
    Method.REVIEW: "review: an engineer judges it, and answers in the Evidence table",
    Method.PROCESS: "process: a duty of an organisation or an operator, which raises no finding",
}
_LEVELS = {Level.REQUIREMENT: "requirement", Level.GUIDANCE: "guidance: not meeting it is an advisory"}


@click.command("explain")
@click.argument("words", nargs=-1, required=True, metavar="RULE")
def command(words: tuple[str, ...]) -> None:
    """Say what a rule asks, and how lcx reads it.

    RULE is an id such as RIS-0792-CCS:2.6.5.1, or the clause alone. A section's number gives each rule in it.
    """
    rules = catalogue.rules_of(catalogue.installed())
    # As a report cites it, too: RIS-0703-CCS G 2.7.3.9.
    name = ":".join(" ".join(words).replace("G ", "G").replace(": ", ":").split())
    printing.print_text("\n\n".join("\n".join(_lines(rule)) for rule in catalogue.select(rules, [name])) + "\n")


def _lines(rule: Rule) -> Iterator[str]:
    width = max(40, min(100, shutil.get_terminal_size().columns))
    yield styled(f"{rule.id}: {rule.title}")
    facts = {
        "Asks": rule.paraphrase,
        "Our reading": rule.reading,
        "Exceptions": " ".join(f"{each.title}: {each.description}" for each in rule.exceptions),
        "Applies to": ", ".join(sorted(map(str, rule.scope or ()))),
        "Method": _METHODS[rule.method],
        "Level": _LEVELS[rule.level],
        "Source": f"{rule.citation}, {rule.standard.title}",
        "Edition": edition(rule.standard),
        "See also": rule.see,
    }
    for label, text in facts.items():
        first = f"  {label:13}"
        yield from textwrap.wrap(text, width, initial_indent=first, subsequent_indent=" " * 15, break_on_hyphens=False)
