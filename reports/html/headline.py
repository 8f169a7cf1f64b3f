"""What a reader must know before anything else: the verdict, and whatever qualifies it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from compliance.engine.status import Status
from compliance.results.result import Result
from layouts.words import listed
from reports.wording import counted


class Headline(NamedTuple):
    status: Status
    title: str
    rest: str


class Notice(NamedTuple):
    title: str
    text: str


_REMAINDER = {
    Status.NO_DATA: ("check lacks data", "checks lack data"),
    Status.REVIEW: ("question awaits an engineer", "questions await an engineer"),
    Status.ADVISORY: ("finding departs from guidance", "findings depart from guidance"),
    Status.WAIVED: ("departure is waived", "departures are waived"),
    Status.ATTESTED: ("review is answered by evidence", "reviews are answered by evidence"),
    Status.PASS: ("check passes", "checks pass"),
}


def headline(counts: Counter[Status], narrowed: bool) -> Headline:
    check = "selected check" if narrowed else "check"
    worst = next((status for status in Status if counts[status]), None)
    if worst is None:
        return Headline(Status.NO_DATA, "Nothing was checked", "")
    if worst is Status.FAIL:
        title = f"Does not comply: {counted(counts[worst], f'{check} fails', f'{check}s fail')}"
    elif worst is Status.NO_DATA:
        title = f"Undecided: {counted(counts[worst], f'{check} lacks', f'{check}s lack')} data"
    elif counts[Status.WAIVED]:
        title = f"No {check} fails, but for those waived"
    elif worst is Status.REVIEW:
        title = f"No {check} fails, and reviews are open"
    elif worst is Status.ADVISORY:
        title = f"No {check} fails, but some guidance is not met"
    else:
        title, worst = f"Every {check} that applies is met", Status.PASS
    told = worst if worst is Status.NO_DATA else None
    rest = [counted(counts[each], *nouns) for each, nouns in _REMAINDER.items() if counts[each] and each is not told]
    return Headline(worst, title, f"{listed(rest)}." if rest else "")


def notices(result: Result, braking: Iterable[str]) -> Iterator[Notice]:
    if any("illustrative" in basis.casefold() for basis in braking):
        yield Notice("Illustrative braking", "Some braking distances are marked illustrative. Do not design to them.")
    if drafts := [f"{standard.id} ({standard.edition})" for standard in result.standards if standard.draft]:
        verb = "is a draft" if len(drafts) == 1 else "are drafts"
        yield Notice("Draft edition", f"{listed(drafts)} {verb}. The published text may differ.")
