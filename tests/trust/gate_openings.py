"""Changes to a failing layout that must not let it through the gate.

Each function yields a sentence for each change that does. A fail counts as let through when its rule no longer blocks
at its site and nothing new blocks either, so one fail cannot hide behind another. `check(plan, *select)` gives a
result. Only the finding's own rule is run until that stops blocking, which saves most of the time.
"""

from pathlib import Path

from compliance.engine.status import Status
from compliance.subjects.reach import on_the_approach
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, LINESIDE, SIGNALS, Kind
from layouts.problems import LayoutError
from layouts.units import EPSILON, Quantity, si, unit_of
from layouts.values.directions import DIRECTION_OF
from layouts.values.form import Notation
from layouts.values.positions import POSITION

BLOCKING = (Status.FAIL, Status.NO_DATA)

# Cells that are held against a standard's own figure or word. Few layouts have them, so a blank may be a review.
HELD_AGAINST_THE_STANDARD = {
    "amber_time",
    "audible_device",
    "audible_devices",
    "contact_number",
    "directional_control",
    "driver_confirms_raise",
    "grid_reference",
    "intermediate_access",
    "ip_rating",
    "light_diameter",
    "lights_out_angle",
    "normal_position",
    "red_person_flash",
    "second_train_repeat",
    "tone_repeat",
    "wording",
}
MAY_BE_A_REVIEW = HELD_AGAINST_THE_STANDARD | {"indicator_readable_distance", "release_distance"}

# Rules that are raised, or that count a step of the closing sequence, only where one of these is given.
LOWERING_TIMES = {"boom_delay", "boom_descent", "exit_boom_delay"}
ONLY_WHERE_GIVEN = {
    "GB-PRACTICE:sequence/amber": {"amber_time"},
    "GB-PRACTICE:sequence/delay": {"boom_delay"},
    "GB-PRACTICE:sequence/descent": {"boom_descent"},
    "GB-PRACTICE:sequence/exit": {"exit_boom_delay"},
    "GB-PRACTICE:sequence/raise": {"boom_raise"},
    "GB-PRACTICE:barriers-down": LOWERING_TIMES,
    "GB-PRACTICE:auto-lower": LOWERING_TIMES,
    "GERT8000-TW8:5.1/barriers": {"normal_position"},
    "RIS-0792-CCS:G2.6.4.6": {"amber_time", "boom_delay"},
}

# Stop boards and signals are not here: a train stops at them whatever they serve.
OWNED_KINDS = sorted(
    (set(filter(on_the_approach, Kind)) - {Kind.STOP_BOARD})
    | CAUTIONS
    | LINESIDE
    | {Kind.AWS, Kind.BU, Kind.MINI_SPEED_BOARD, Kind.POINTS_INDICATOR}
)
# What makes another layout whatever it serves. A points indicator ends the approach to the next one, as a stop signal
# would, and a banner repeats the next signal, even a distant.
COMES_BETWEEN = {Kind.POINTS_INDICATOR: {Kind.POINTS_INDICATOR}, Kind.BANNER: CAUTIONS}


def fails(result):
    return [finding for finding in result.findings if finding.status is Status.FAIL]


def filled_cells(finding):
    """The cells that it cites, where they are filled."""
    return [cell for cell in finding.cells if cell.column in cell.record.values and cell.place.row]


def _km(metres):
    """Where positions are in miles, `m` would be ambiguous."""
    return f"{metres / 1000:.6f} km"


def _row(plan, cell):
    table = Path(cell.place.file).stem
    return plan.tables[table][cell.place.row - 2], "value" if table == "Project" else cell.column


def _with(plan, cell, text):
    changed = plan.replace()
    row, column = _row(changed, cell)
    row[column] = text
    return changed


def _checked(check, plan, *select):
    """None where the layout is refused, which keeps the gate shut."""
    try:
        return check(plan, *select)
    except LayoutError:
        return None


def _own(finding, result):
    return [each for each in result.findings if (each.rule, each.site) == (finding.rule, finding.site)]


def _blocking(result):
    return {(each.rule, each.subject, each.status) for each in result.findings if each.status in BLOCKING}


def _still_blocks(finding, after):
    """An advisory never blocked, so it is enough that its rule still says something."""
    enough = BLOCKING if finding.status is Status.FAIL else (*BLOCKING, Status.ADVISORY, Status.REVIEW)
    return any(each.status in enough for each in _own(finding, after))


def _let_through(check, plan, changed, finding):
    """Its rule's findings at its site, if the changed plan lets it through. Otherwise None."""
    after = _checked(check, changed, finding.rule)
    if after is None or _still_blocks(finding, after):
        return None
    whole = _checked(check, changed)
    if whole is None or not _blocking(whole) <= _blocking(check(plan)):
        return None
    return _own(finding, after)


def by_blanking(check, plan, finding, cell):
    column = cell.record.columns[cell.column]
    if not column.fact:
        return
    if _let_through(check, plan, _with(plan, cell, "TBC"), finding) is not None:
        yield f"{finding.rule} lets {finding.subject} through when {cell.column} is TBC"
    own = _let_through(check, plan, _with(plan, cell, ""), finding)
    if own is None:
        return
    given = ONLY_WHERE_GIVEN.get(finding.rule, set())
    if cell.column in given and (given is not LOWERING_TIMES or given & cell.record.values.keys() == {cell.column}):
        return
    for review in (each for each in own if each.status is Status.REVIEW):
        blanks = {each.column for each in review.cells if each.column not in each.record.values}
        both_cells_blank = cell.column in blanks and len(blanks) > 1
        if both_cells_blank or cell.column in MAY_BE_A_REVIEW:
            return
    same = [each for each in own if each.subject == finding.subject]
    # A default may put the subject outside the clause, and then there is no finding to show it.
    documented = column.blank_has_meaning or "a blank is" in column.description
    if documented and all(cell.column in " ".join(each.defaults) for each in same):
        return
    yield f"{finding.rule} lets {finding.subject} through when {cell.column} is blank"


def by_adding(check, plan, layout, finding):
    """One asset of each kind, at places on the track that was measured, for a crossing or signal on another line."""
    spots = []
    if path := finding.path:
        spots += (path.spot_at(path.length * share) for share in (0.02, 0.5, 0.98))
    if crossing := layout.crossings.get(finding.site):
        spots += ((line.track, line.at - 5 * sign, sign) for line in crossing.lines for sign in (1, -1))
    kind = "LIGHTS" if finding.rule.startswith("AS-") else "ABCL"
    elsewhere = plan.add(
        Tracks="id,start,end,direction\nFAR,0 km,0.9 km,increasing",
        Crossings=f"id,name,type,tracks,position\nFARLC,Far Away,{kind},FAR,0.5 km",
        Assets="id,kind,track,position,aspects\nFARS,main,FAR,0.1 km,3",
    )
    at_site = layout.assets[finding.site].kind if finding.site in layout.assets else None
    kinds = [each for each in OWNED_KINDS if each not in COMES_BETWEEN.get(at_site, ())]
    for owner in ("FARLC", "FARS") if any(spots) else ():
        rows = [
            f"ADDED{number}{kind},{kind},{track},{_km(at)},{DIRECTION_OF[sign]},{owner},{('up', 'down')[number % 2]}"
            for number, (track, at, sign) in enumerate(filter(None, spots))
            for kind in kinds
        ]
        after = check(
            elsewhere.add(Assets="\n".join(["id,kind,track,position,direction,serves,side", *rows])), finding.rule
        )
        # The added assets have faults of their own, which prove nothing.
        if not any(each.status in BLOCKING and "ADDED" not in each.subject for each in _own(finding, after)):
            yield f"{finding.rule} lets {finding.subject} through when assets that serve {owner} are added"


def _is_replaced(asset, site, result):
    """Whether it has moved out of the site's reach, and another of its kind does its job there."""
    involved = {each for finding in result.findings if finding.site == site for each in finding.involves}
    assets = result.layout.assets
    return asset.id not in involved and any(each in assets and assets[each].kind is asset.kind for each in involved)


def _cites(finding, column):
    return any(cell.column == column for cell in filled_cells(finding))


def by_worsening(check, plan, finding, cell):
    """Finds the way to move a figure that makes the shortfall larger, and moves it further and further."""
    record, form = cell.record, cell.record.columns[cell.column].form
    value = record.values[cell.column]
    is_position = form is POSITION
    if finding.measured is None or finding.limit is None or not isinstance(value, Quantity):
        return
    if is_position and not isinstance(record, Asset):
        return
    step = 1.0 if is_position else max(abs(value.magnitude), 0.1) / 20

    def moved(by):
        figure = value.magnitude + by
        text = _km(figure) if is_position else form.write(unit_of(value)(figure), Notation())
        changed = _with(plan, cell, text)
        after = _checked(check, changed, finding.rule)
        same = [each for each in _own(finding, after) if each.subject == finding.subject] if after else []
        return changed, after, same[0] if same else None

    for way in (step, -step):
        *_, nudged = moved(way)
        if nudged is None or nudged.margin > finding.margin - EPSILON:
            continue
        for times in (8, 60, 700):
            changed, after, now = moved(way * times)
            if now and now.limit is not None and now.measured is not None and now.margin > finding.margin:
                break
            # A signal that has gone past the next one, or past the crossing, makes another layout.
            if is_position and now is None and record.kind in SIGNALS | {Kind.PLATFORM_END}:
                break
            # Past the crossing, these leave a lack that is judged on its own, as something may stand in for them.
            optional = is_position and record.kind in (Kind.WHISTLE_BOARD, Kind.STRIKE_IN)
            if optional and now is None and finding.path and abs(way * times) > finding.path.length:
                break
            # Moving a signal can put its release from red after the signal in rear, which earns that exception.
            if is_position and now and now.status is Status.REVIEW and _cites(now, "release_distance"):
                break
            if is_position and after and _is_replaced(record, finding.site, after):
                break
            if _let_through(check, plan, changed, finding) is not None:
                shift = f"{record.label}'s {cell.column} moves by {way * times:g} from {si(value):g}"
                yield f"{finding.rule} lets {finding.subject} through when {shift}"
                break
        return
