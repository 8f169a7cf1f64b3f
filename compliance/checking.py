"""From a layout to a result."""

import datetime
from collections.abc import Iterable, Sequence

from compliance.aid.remedies import add_remedies
from compliance.batches import EVERYTHING, Wanted, check_every_site
from compliance.engine import catalogue
from compliance.engine.progress import Progress
from compliance.engine.runner import Engine
from compliance.look_ahead import ask_for_all
from compliance.results.outlines import Outline
from compliance.results.result import Result
from compliance.results.row_status import settle_row_statuses
from compliance.results.signoff import sign_off
from compliance.results.unchecked import CellUse, account_for_cells, accountable_rows
from compliance.results.works import mark_works
from compliance.subjects.junctions.routes import route_errors
from compliance.subjects.survey import Survey
from layouts.collector import collector_paused
from layouts.model import Layout
from layouts.model.track import Use
from layouts.origin import Place
from layouts.problems import LayoutError, Problem, Unreadable
from layouts.trace import ReadLog
from layouts.values.proposed_speeds import ProposedSpeed
from layouts.values.speeds import Speed


def proposed_speed(
    layout: Layout, speed: str | None, between: Sequence[str] | None, keep_restrictions: bool
) -> ProposedSpeed | None:
    """What `--line-speed` and its two options ask for. Raises `Unreadable`."""
    if speed is None:
        if between or keep_restrictions:
            raise Unreadable("Give the speed to try, as --between and --keep-restrictions only say where it holds.")
        return None
    proposed = ProposedSpeed(speed, layout.notation, between, keep_restrictions)
    if proposed.span:
        low, high = proposed.span
        lines = (track for track in layout.tracks.values() if track.use is Use.RUNNING)
        if not any(track.start.magnitude < high and low < track.end.magnitude for track in lines):
            raise Unreadable(f"No running line lies where it would hold: {proposed}.")
    return proposed


def check(
    layout: Layout,
    *,
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    date: datetime.date | None = None,
    line_speed: Speed | None = None,
    remedies: bool = True,
    strict_sign_off: bool = False,
    wanted: Wanted = EVERYTHING,
    progress: Progress | None = None,
) -> Result:
    selection, ignored = tuple(select), tuple(ignore)
    standards = catalogue.standards_for(layout)
    rules = catalogue.without(catalogue.select(catalogue.rules_of(standards), selection), ignored)
    schedules = [each for standard in standards for each in standard.schedules if wanted.schedules]
    with collector_paused():
        for row in accountable_rows(layout):
            row.log_reads()
        with ReadLog() as log:
            survey = Survey.under(standards, layout, line_speed)
            if errors := route_errors(survey):
                raise LayoutError(errors)
        by_id, today = {rule.id: rule for rule in rules}, date or datetime.date.today()
        result = Result(layout, today, standards, by_id, [], {each: [] for each in schedules}, survey, selection)
        result.line_speed, result.notes = line_speed, [*layout.notes]
        result.ignored, result.strict_sign_off = ignored, strict_sign_off
        use = CellUse(log.first)
        check_every_site(result, Engine(rules, schedules), use, wanted, progress)
        if not result.findings and not selection and not ignored:
            place = Place(layout.path.name, str(layout.path))
            raise LayoutError([Problem(place, "No clause of the Project's 'standards' applies to anything in it.")])
        result.unchecked = account_for_cells(result, use, cite=wanted.sources)
    sign_off(result)
    settle_row_statuses(result)
    # An outline has been marked already.
    mark_works(survey, (each for each in result.findings if type(each) is not Outline))
    if remedies:
        add_remedies(result, progress)
    # Last, so that sign-off and remedies see only what each finding itself lacks.
    ask_for_all(result)
    return result
