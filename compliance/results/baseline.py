"""Holding a result against a baseline, so that only what is new or worse closes the gate."""

from __future__ import annotations

from pathlib import Path

from compliance.engine.errors import CannotCheck
from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.compare import SETBACKS, Change, Comparison
from compliance.results.compare_rows import tables_of
from compliance.results.result import Baseline, Result
from compliance.results.row_status import settle_row_statuses
from compliance.results.signoff import withdraw_cover
from compliance.results.state import SOUND, Key, Standing, State, state_of
from layouts.origin import Place
from layouts.problems import Problem
from layouts.trace import Lack


def apply_baseline(result: Result, old: State, name: str) -> Baseline:
    """Sets `result.baseline`. It may also take open-ended cover away, and make undecided a fault that was hidden."""
    new = state_of(result)
    comparison = Comparison(old, new)
    findings = {(each.rule, each.subject): each for each in result.findings}
    for key, why in comparison.uncured.items():
        if key not in findings:
            findings[key] = _put_back(key, old.findings[key], result)
        _make_undecided(findings[key], f"{why} The finding was: {old.findings[key].message}", why)
    known: dict[Finding, str | None] = {}
    setbacks: dict[Finding, str] = {}
    for key, finding in findings.items():
        if key in comparison.uncured:
            setbacks[finding] = Change.UNDECIDED
        elif beyond := comparison.beyond_its_cover(key, new.findings[key]):
            setbacks[finding], why = beyond
            result.notes.append(withdraw_cover(finding, f"{why} since {name}"))
        elif finding.status not in SOUND:
            change = comparison.change(key, new.findings[key])
            if change and change in SETBACKS:
                setbacks[finding] = change
            else:
                known[finding] = change
    was_open = (key for key, each in old.findings.items() if each.status not in SOUND and key[0] in result.rules)
    closed = sum(key not in findings or findings[key].status in SOUND for key in was_open)
    result.baseline = Baseline(name, known, setbacks, closed)
    settle_row_statuses(result)
    return result.baseline


def _put_back(key: Key, standing: Standing, result: Result) -> Finding:
    """A finding that its rule no longer raises, among the others of its site."""
    site = result.survey.site(standing.site)
    finding = Finding(*key, standing.involves, Status.NO_DATA, "", None, None, None, site.id, trace=(site.home,))
    at_site = (index for index, each in enumerate(result.findings) if each.site == site.id)
    result.findings.insert(next(at_site, len(result.findings)), finding)
    return finding


def _make_undecided(finding: Finding, message: str, todo: str) -> None:
    finding.status, finding.message = Status.NO_DATA, message
    finding.lacks = (Lack("Not shown to be cured", todo, next(iter(finding.cells), None)),)
    finding.review = finding.signoff = finding.uncovered = None
    finding.covered_by = ()


def saved_state_for(result: Result, states: list[State], file: Path, *, alone: bool) -> State:
    """A saved baseline's state for this layout. Ids repeat from scheme to scheme, so another's must excuse nothing.

    `alone` says that no other layout is being checked.
    """
    layout = result.layout
    place = Place(file.name, str(file))
    own = State(layout.name, layout.path.resolve().name, {}, tables=tables_of(layout))
    blank = State(own.name, own.file, {})
    alike = own.among(states)
    if not alike and alone and len(states) == 1 and _has_the_same_places(states[0], own):
        alike = states
        result.notes.append(Problem(place, f"The baseline was saved from another file, '{states[0].file}'."))
    alike = [state for state in alike if not is_plainly_another_project(state, own)]
    if len(alike) > 1:
        message = "Give each layout its own 'name' in its Project, and save the baseline again."
        raise CannotCheck(f"{file}: It holds {len(alike)} results that may be {layout.path}'s. {message}")
    if not alike:
        whose = f"is another project's, '{states[0].name}'" if len(states) == 1 else f"has no result for {layout.name}"
        result.notes.append(Problem(place, f"The baseline {whose}, so it excuses nothing and every finding is new."))
        return blank
    if alike[0].line_speed not in ("", str(result.line_speed)):
        raise CannotCheck(f"{file}: It was saved with --line-speed {alike[0].line_speed}. Save it again without.")
    return alike[0]


def is_plainly_another_project(one: State, other: State) -> bool:
    """Whether their Projects have different names, or they are plainly of different places."""
    return len(_project_names(one, other) - {None}) == 2 or is_plainly_another_place(one, other)


def is_plainly_another_place(one: State, other: State) -> bool:
    """Whether they have no crossing in common, or only their ids are alike. Ids repeat from scheme to scheme."""
    ours, theirs = _crossing_marks(one), _crossing_marks(other)
    if ours and theirs and ours.isdisjoint(theirs):
        return True
    names = _project_names(one, other)
    if len(names) == 1 and None not in names:
        return False
    ours, theirs = _landmarks(one), _landmarks(other)
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _project_names(*states: State) -> set[str | None]:
    return {row.get("name") or None for state in states for row in state.rows("Project")}


def _landmarks(state: State) -> set[tuple[object, ...]]:
    """Its crossings' names, and what stands where. They outlast a change of ids."""
    rows = [*state.rows("Crossings"), *state.rows("Assets")]
    names: set[tuple[object, ...]] = {(row["name"],) for row in state.rows("Crossings") if "name" in row}
    return names | {(row.get("kind"), row["position"]) for row in rows if "position" in row}


def _crossing_marks(state: State) -> set[tuple[object, ...]]:
    """A crossing is the same one if any two of its id, its name and its position are."""
    marks: set[tuple[object, ...]] = set()
    for row in state.rows("Crossings"):
        own_id, name, position = (row.get(column) for column in ("id", "name", "position"))
        marks |= {(own_id, name, None), (own_id, "", position), ("", name, position)}
    return marks


def _has_the_same_places(one: State, other: State) -> bool:
    """For files with different names: whether most crossings, or else most assets, are plainly the same."""

    def places(state: State) -> set[tuple[str | None, ...]]:
        rows = state.rows("Crossings") or state.rows("Assets")
        return {(row.get("id"), row.get("name") or row.get("position")) for row in rows}

    ours, theirs = places(one), places(other)
    return 2 * len(ours & theirs) > max(len(ours), len(theirs))
