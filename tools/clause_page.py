"""Writes docs/clauses.md from the rules. Run it as `python -m tools.clause_page`."""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from compliance.engine import catalogue
from compliance.engine.standard import Method, Rule, Standard
from reports.wording import edition

PAGE = Path(__file__).parent.parent / "docs" / "clauses.md"

_INTRODUCTION = """\
# Clauses

Every rule that lcx knows. `python -m tools.clause_page` writes this page from the rules, and `lcx explain RULE` prints
one entry. The wording is a paraphrase: the standard itself is the authority.

| Term | Meaning |
|---|---|
| computed | lcx decides it from the layout. |
| review | lcx raises a question where the clause applies, and an engineer answers it in the Evidence table. |
| process | It binds people, not the design. It is listed, and raises no finding. |
| requirement | Not meeting it is a `fail`. |
| guidance | Not meeting it is an `advisory`. |
| Our reading | A reading or a figure that is lcx's own, where the standard leaves room or gives none. |
| Exception | The only way in which a shortfall becomes a `review`. The layout must show that it applies. |
"""


def own_standards() -> list[Standard]:
    """Without any plug-in that happens to be installed."""
    installed = catalogue.installed()
    own = [getattr(module, "STANDARD", None) for name, module in list(sys.modules.items()) if name.startswith("rules.")]
    return [standard for standard in installed if standard in own]


def render() -> str:
    standards = own_standards()
    lines = [_INTRODUCTION, *_editions(standards)]
    for standard in standards:
        lines += ["", f"## {standard.id}", "", f"{standard.title}. {edition(standard)}."]
        if standard.draft:
            lines += ["", "**This edition is a draft.** The published standard may differ in wording and numbering."]
        lines += ["", "| Rule | Method | Level | What it asks |", "|---|---|---|---|"]
        lines += map(_entry, catalogue.rules_of([standard]))
    return "\n".join(lines) + "\n"


def _editions(standards: list[Standard]) -> Iterator[str]:
    yield from ("## Editions", "", "| Standard | Edition | Draft | Computed | Review | Process |", "|---" * 6 + "|")
    for each in standards:
        counts = Counter(rule.method for rule in each.rules.values())
        cells = (f"[{each.id}](#{each.id.lower()})", _text(each.edition), "yes" if each.draft else "no")
        yield f"| {' | '.join((*cells, *(str(counts[method]) for method in Method)))} |"


def _entry(rule: Rule) -> str:
    parts = [f"**{_text(rule.title.rstrip('.'))}.** {_text(rule.paraphrase)}"]
    if rule.scope:
        parts.append(f"*Applies to:* {_text(', '.join(sorted(map(str, rule.scope))))}.")
    if rule.reading:
        parts.append(f"*Our reading:* {_text(rule.reading)}")
    parts += (f"*Exception:* {_text(each.title)}. {_text(each.description)}" for each in rule.exceptions)
    if rule.see:
        parts.append(f"*See:* {_text(rule.see.rstrip('.'))}.")
    return f"| `{rule.id}` | {rule.method} | {rule.level} | {'<br>'.join(parts)} |"


def _text(text: str) -> str:
    return re.sub(r"[|*<]", r"\\\g<0>", " ".join(text.split()))


if __name__ == "__main__":
    PAGE.parent.mkdir(exist_ok=True)
    PAGE.write_text(render(), "utf-8", newline="\n")
