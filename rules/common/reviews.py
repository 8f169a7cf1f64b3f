"""Ways of putting a clause to an engineer."""

from collections.abc import Callable
from functools import partial

from compliance.engine.verdicts import Verdict, ask, no_data
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.scheme import Scheme
from layouts.model import Record
from layouts.trace import Lack, Unknown, tracing, work
from layouts.values.form import Notation
from layouts.words import listed

_MOST_NAMED = 8


def ask_if_all_blank(record: Record, question: str, *columns: str) -> Verdict | None:
    """A review if all of those cells are blank, and otherwise None. An engineer may answer it, or fill them in.

    It is for facts that layouts seldom hold. Once one is filled, if only with `TBC`, the check runs and needs the rest.
    """
    if any(map(record.states, columns)):
        return None
    return ask(f"{question} Filling in {listed(columns)} would settle it.").at(*map(record.cell, columns))


def ask_if_it_applies(record: Record, question: str, *conditions: str) -> Verdict | None:
    """As `ask_if_all_blank`, for the cells that decide whether a clause applies. A `no` is no sign that it does."""
    if any(column in record.undecided or record.values.get(column) for column in conditions):
        return None
    blank = [column for column in conditions if column not in record.values]
    return ask_if_all_blank(record, question, *blank) if blank else None


def ask_once(scheme: Scheme, applies: Callable[[CrossingSite], bool], question: str) -> Verdict | None:
    """One review for the whole project, if it has a crossing that the clause is about."""
    sites: list[CrossingSite] = []
    lacks: list[Lack] = []
    # The cells of every crossing are no sources of this one finding.
    with tracing() as trace:
        for site in scheme.survey.cached(
            ask_once, lambda: [*map(partial(CrossingSite.of, scheme.survey), sorted(scheme.layout.crossings))]
        ):
            try:
                if applies(site):
                    sites.append(site)
            except Unknown as unknown:
                lacks = lacks or [*unknown.lacks]
            if len(sites) > _MOST_NAMED:
                break
            trace.entries.clear()
    if not sites:
        return no_data(*lacks) if lacks else None
    work(
        f"It applies to {listed([site.title for site in sites[:_MOST_NAMED]] + ['others'] * len(sites[_MOST_NAMED:]))}"
    )
    # Evidence that names one crossing of several must not answer for the rest.
    return ask(question).involving(sites[0].id) if len(sites) == 1 and not lacks else ask(question)


def show_facts(record: Record, *columns: str) -> None:
    """Puts the stated ones among those figures in a review's working."""
    notation = Notation("m")
    for name in columns:
        if name in record.values:
            work(f"{name} = {record.columns[name].form.write(getattr(record, name), notation)}")
