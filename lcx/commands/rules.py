"""`lcx rules`."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

import click

from compliance.engine import catalogue
from compliance.engine.standard import Level, Method, Rule
from lcx import printing
from reports.json_result import listing, rule_entry
from reports.terminal import styled
from reports.wording import counted, edition, totals


@click.command("rules")
@click.argument("prefixes", nargs=-1, metavar="[PREFIX]...")
@click.option("--select", multiple=True, metavar="PREFIX", help="The same as giving a PREFIX.")
@click.option("--format", "form", type=click.Choice(("text", "json")), default="text", help="What to print.")
def command(prefixes: tuple[str, ...], select: tuple[str, ...], form: str) -> None:
    """List the rules of every installed standard.

    With a PREFIX, such as RIS-0792-CCS:2.6, list only those whose ids start so.
    """
    rules = catalogue.select(catalogue.rules_of(catalogue.installed()), prefixes + select)
    if form == "json":
        printing.print_bytes([*listing(map(rule_entry, rules)), b"\n"])
    else:
        printing.print_text(f"{line}\n" for line in _lines(rules))


def _lines(rules: list[Rule]) -> Iterator[str]:
    for standard, group in groupby(rules, key=lambda rule: rule.standard):
        own = list(group)
        width = max(len(rule.id) for rule in own)
        yield styled(f"{standard.id}: {standard.title}. {edition(standard)}")
        for rule in own:
            yield f"  {rule.id:{width}}  {rule.method:8}  {rule.title}{' (guidance)' * (rule.level is Level.GUIDANCE)}"
        yield ""
    counts = Counter(rule.method for rule in rules)
    methods = totals({method: counts[method] for method in Method if counts[method]})
    yield f"{counted(len(rules), 'rule')}: {methods}. 'lcx explain RULE' says what one asks."
