"""What railML's directions, states, profiles, measures and parents mean."""

import pytest

import lcx
from layouts import limits
from layouts.model import SpeedRow
from layouts.model.kinds import Kind
from tests.layouts.readers.test_railml import saved, speeds
from tests.maps import near, notes, refusal

X = '<levelCrossings><levelCrossing id="X" pos="3000"/></levelCrossings>'
CLOSED = '<states><state disabled="true" status="closed"/></states>'


def track(name="T", elements=X, signals="", begin="", end="", states=""):
    return f"""<track id="{name}" mainDir="up">{states}<trackTopology><trackBegin pos="0">{begin}</trackBegin>
        <trackEnd pos="6000">{end}</trackEnd></trackTopology><trackElements>{elements}</trackElements>
        <ocsElements><signals>{signals}</signals></ocsElements></track>"""


def two(folder, *tracks, profiles=""):
    parts = f"<tracks>{''.join(tracks)}</tracks><speedProfiles>{profiles}</speedProfiles>"
    return saved(folder, f"<railml><infrastructure>{parts}</infrastructure></railml>")


def three(folder, elements, common="", nets='<netElement id="n" length="4000"/>', states="", beside=""):
    parts = f"<topology>{nets}</topology><functionalInfrastructure><all>{elements}</all></functionalInfrastructure>"
    return saved(
        folder, f"<railML><common>{common}</common><infrastructure>{parts}{states}</infrastructure>{beside}</railML>"
    )


def spot(pos, net="n"):
    return f'<spotLocation netElementRef="{net}" applicationDirection="normal" pos="{pos}"/>'


def signal(name, inside, kind="main", attributes=""):
    return f'<signalIS id="{name}" {attributes}>{inside}<isTrainMovementSignal type="{kind}"/></signalIS>'


S1 = signal("S1", spot(3000))


@pytest.mark.parametrize(
    ("facing", "kind", "directions"),
    [
        ("up", "main", ["increasing", "increasing", "increasing"]),
        ("down", "distant", [None, "both", "increasing"]),
        ("down", "shunting", ["increasing", None, "increasing"]),
    ],
)
def test_a_main_direction_need_not_be_the_only_one(tmp_path, facing, kind, directions):
    one = track("A", end='<connection id="a" ref="b"/>')
    other = track("B", "", f'<signal id="S" pos="9" dir="{facing}" type="{kind}"/>', '<connection id="b" ref="a"/>')
    layout = lcx.load(two(tmp_path, one, other, track("C", "")))
    assert [each.values.get("direction") for each in layout.tracks.values()] == directions


@pytest.mark.parametrize(
    ("attributes", "state", "is_read", "in_doubt"),
    [
        ("", 'disabled="false" status="operational"', True, False),
        ("", 'disabled="true" status="planned"', True, False),
        ("", 'disabled="true" status="closed"', False, False),
        ("", 'disabled="1"', False, False),
        ("", 'disabled="true" operatingPeriodRef="winter"', False, True),
        ('virtual="true"', "", False, False),
    ],
)
def test_a_signal_out_of_use_protects_nothing(tmp_path, attributes, state, is_read, in_doubt):
    signals = f"""<signal id="S0" pos="5" dir="up" type="main"/>
        <signal id="S1" pos="9" dir="up" type="main" {attributes}><states><state {state}/></states></signal>"""
    layout = lcx.load(two(tmp_path, track(signals=signals)))
    assert ("S1" in layout.assets, Kind.MAIN in layout.project.not_recorded) == (is_read, in_doubt)
    assert ("S1" in notes(layout)) == ("operational" not in state)


@pytest.mark.parametrize(
    ("inside", "parts"),
    [
        ('<signalConstruction type="virtual"/>', {}),
        ('<elementState value="disabled"/>', {}),
        (
            "",
            {"states": '<infrastructureState><elementState refersToElement="V" value="closed"/></infrastructureState>'},
        ),
        ("", {"beside": '<interlocking><signalIL isVirtual="true"><refersTo ref="V"/></signalIL></interlocking>'}),
    ],
)
def test_railml_3_signals_that_are_not_there(tmp_path, inside, parts):
    layout = lcx.load(three(tmp_path, S1 + signal("V", spot(900) + inside), **parts))
    assert (list(layout.assets), Kind.MAIN in layout.project.not_recorded) == (["S1"], False)
    assert "in.xml:V: This signal was not read" in notes(layout)


def test_a_closed_track_or_crossing_is_left_out_but_a_disabled_one_is_checked(tmp_path):
    crossings = f"""<levelCrossings><levelCrossing id="Y" pos="9">{CLOSED}</levelCrossing>
        <levelCrossing id="Z" pos="99"><states><state disabled="true"/></states></levelCrossing></levelCrossings>"""
    gone = track("B", begin='<connection id="b" ref="a"/>', states=CLOSED)
    layout = lcx.load(two(tmp_path, track("A", crossings, end='<connection id="a" ref="b"/>'), gone))
    assert (list(layout.tracks), list(layout.crossings), list(layout.connections)) == (["A"], ["Z"], [])


def changes(*attributes):
    return track(
        elements=X + f"<speedChanges>{''.join(f'<speedChange {each}/>' for each in attributes)}</speedChanges>"
    )


@pytest.mark.parametrize("direction", ["", 'dir="both"'])
def test_speed_changes_with_no_direction_describe_the_track(tmp_path, direction):
    layout = lcx.load(two(tmp_path, changes(f'pos="0" vMax="100" {direction}', f'pos="4000" vMax="40" {direction}')))
    stretches = ((0, 4000), "100 km/h"), ((4000, 6000), "40 km/h")
    assert speeds(layout) == [(span, way, speed) for way in ("increasing", "decreasing") for span, speed in stretches]
    assert "have no one direction" in notes(layout)


@pytest.mark.parametrize("end", ["end", "999.9", "999"])
def test_the_end_of_a_restriction_is_no_speed(tmp_path, end):
    given = [(0, 120, "base"), (1000, 40, "slow"), (1500, end, "slow")]
    line = changes(*(f'dir="up" pos="{at}" vMax="{speed}" profileRef="{name}"' for at, speed, name in given))
    layout = lcx.load(two(tmp_path, line, profiles='<speedProfile id="slow" influence="decreasing"/>'))
    assert [each[2] for each in speeds(layout)] == ["120 km/h", "40/120 km/h", "120 km/h"]


@pytest.mark.parametrize(
    ("influence", "inside", "figure", "expected"),
    [
        ("decreasing", '<trainType type="freight"/>', 50, "50/100 km/h"),
        ("increasing", '<trainType type="freight"/>', 50, "50/100 km/h"),
        ("decreasing", '<load maxAxleLoad="25"/>', 120, "100 km/h"),
        ("decreasing", '<trainType type="all"/>', 50, "100 km/h"),
        ("increasing", '<tilting actuation="active"/>', 140, "100/EPS140 km/h"),
    ],
)
def test_a_profile_for_one_kind_of_train_says_nothing_of_others(tmp_path, influence, inside, figure, expected):
    def section(speed, profile, end):
        part = f'<associatedNetElement netElementRef="n" posBegin="0" posEnd="{end}"/>'
        location = f'<linearLocation applicationDirection="normal">{part}</linearLocation>'
        return f'<speedSection maxSpeed="{speed}">{location}<validForSpeedProfile ref="{profile}"/></speedSection>'

    profiles = f'<speedProfile id="base"/><speedProfile id="some" influence="{influence}">{inside}</speedProfile>'
    layout = lcx.load(three(tmp_path, S1 + section(100, "base", 1000) + section(figure, "some", 4000), profiles))
    assert speeds(layout) == [((0, 1000), "increasing", expected)]


def measured(folder, measure, ties, units="metres", anchors=(), length="", elements=""):
    marks = "".join(f'<anchor measure="{at}" measureToNext="{to_next}"/>' for at, to_next in anchors)
    system = f'<linearPositioningSystem id="L" units="{units}">{marks}</linearPositioningSystem>'
    points = "".join(
        f'<intrinsicCoordinate intrinsicCoord="{share}"><linearCoordinate measure="{at}"/></intrinsicCoordinate>'
        for share, at in ties
    )
    positioning = f'<associatedPositioningSystem positioningSystemRef="L">{points}</associatedPositioningSystem>'
    place = f"""<spotLocation netElementRef="n" applicationDirection="normal">
        <linearCoordinate positioningSystemRef="L" measure="{measure}"/></spotLocation>"""
    return three(
        folder,
        signal("S1", place) + elements,
        system,
        f'<netElement id="n" length="{length}">{positioning}</netElement>',
    )


ENDS = (0, 0), (1, 5000)
GAP = (0, 0), (0.5, 2000), (0.5, 3000), (1, 5000)
CHANGE = """<mileageChange from="a" to="b">
    <spotLocation id="b"><linearCoordinate positioningSystemRef="L" measure="3000"/></spotLocation>
    <spotLocation id="a"><linearCoordinate positioningSystemRef="L" measure="2000"/></spotLocation></mileageChange>"""


@pytest.mark.parametrize(
    ("measure", "ties", "more", "at", "length"),
    [
        (11, ((0, 10), (1, 14)), {"units": "miles"}, 1609.344, 6437.376),
        (11, ((0, 14), (1, 10)), {"units": "other:km"}, 3000, 4000),
        (3400, GAP, {}, 2400, 4000),
        (1700, GAP, {"length": 4000}, 1700, 4000),
        (3400, ENDS, {"anchors": ((2000, 0), (3000, 2000))}, 2400, 4000),
        (3400, ((0, 5000), (1, 0)), {"anchors": ((2000, 0), (3000, 2000))}, 1600, 4000),
        (3400, ENDS, {"anchors": ((2000, 0), (1950, 3050))}, 3450, 5050),
        (3400, ENDS, {"elements": CHANGE}, 2400, 4000),
    ],
)
def test_a_measure_has_a_unit_and_may_jump(tmp_path, measure, ties, more, at, length):
    layout = lcx.load(measured(tmp_path, measure, ties, **more))
    assert (layout.assets["S1"].at, layout.track_length.magnitude) == near((at, length))


@pytest.mark.parametrize(
    ("measure", "ties", "more", "says"),
    [
        (2500, GAP, {}, "falls in a gap"),
        (1980, ENDS, {"anchors": ((2000, 0), (1950, 3050))}, "passes its measure twice"),
        (3400, ENDS, {"length": 4000}, "covers 5000 m where its length is 4000 m"),
        (3400, ENDS, {"units": "leagues"}, "'leagues', which is not a unit"),
    ],
)
def test_a_measure_in_doubt_is_refused(tmp_path, measure, ties, more, says):
    assert says in refusal(measured(tmp_path, measure, ties, **more))


def test_signals_take_their_parents_place(tmp_path):
    child = 'belongsToParent="P"'
    arms = [signal(name, "", kind, child) for name, kind in (("A", "distant"), ("B", "shunting"), ("C", "main"))]
    sign = f'<signalIS id="D" {child}><isSpeedSignal/></signalIS>'
    layout = lcx.load(three(tmp_path, f'<signalIS id="P">{spot(2000)}</signalIS>{"".join(arms)}{sign}'))
    assert {name: (each.kind, each.at) for name, each in layout.assets.items()} == {
        "C": (Kind.MAIN, 2000),
        "A": (Kind.DISTANT, pytest.approx(2000.01)),
    }
    assert Kind.MAIN not in layout.project.not_recorded


def test_a_signal_is_not_lost_for_having_a_sign_as_its_child(tmp_path):
    sign = '<signalIS id="D" belongsToParent="P"><isSpeedSignal/></signalIS>'
    assert list(lcx.load(three(tmp_path, signal("P", spot(9), "") + sign)).assets) == ["P"]


@pytest.mark.parametrize(("parent", "says"), [("A", "in a circle"), ("Z", "It inherits from 'Z'")])
def test_a_bad_parent_is_refused(tmp_path, parent, says):
    assert says in refusal(three(tmp_path, signal("A", spot(9), attributes=f'belongsToParent="{parent}"')))


def test_a_crossings_children_are_one_crossing(tmp_path):
    parts = f"""<levelCrossingIS id="X"><name name="Mill Lane"/></levelCrossingIS>
        <levelCrossingIS id="Xa" belongsToParent="X">{spot(500)}</levelCrossingIS>
        <levelCrossingIS id="Xb" belongsToParent="X">{spot(70, "m")}</levelCrossingIS>"""
    nets = '<netElement id="n" length="900"/><netElement id="m" length="900"/>'
    (crossing,) = lcx.load(three(tmp_path, parts, nets=nets)).crossings.values()
    assert (crossing.id, crossing.name) == ("X", "Mill Lane")
    assert [(each.track, each.at) for each in crossing.lines] == [("n", 500), ("m", 70)]


def double_track(folder, first, second):
    pair = (("U", f'pos="400" {first}'), ("D", f'pos="90" {second}'))
    return two(
        folder,
        *(
            track(name, f'<all><levelCrossing id="X{name}" {facts}/></all>'.replace("all", "levelCrossings"))
            for name, facts in pair
        ),
    )


@pytest.mark.parametrize(
    ("second", "tracks"),
    [
        ('name="Mill Lane" absPos="7004"', ["U", "D"]),
        ('name="Mill Lane" absPos="9000"', ["U"]),
        ('name="Drove" absPos="7000"', ["U"]),
    ],
)
def test_one_road_over_two_tracks(tmp_path, second, tracks):
    crossing = lcx.load(double_track(tmp_path, 'name="Mill Lane" absPos="7000" protection="AHBC"', second)).crossings[
        "XU"
    ]
    assert ([each.track for each in crossing.lines], str(crossing.designation)) == (tracks, "AHBC")


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ("", 'absPos="7004"', 1),
        ('name="Mill Lane" protection="AHBC"', 'absPos="7004"', 1),
        ("", 'absPos="7030"', 2),
        ('protection="AHBC"', 'absPos="7000" protection="FP"', 2),
    ],
)
def test_a_crossing_with_no_name_is_matched_by_mileage(tmp_path, first, second, count):
    layout = lcx.load(double_track(tmp_path, f'absPos="7000" {first}', second))
    assert (len(layout.crossings), "read as two crossings" in notes(layout)) == (count, count == 2)


@pytest.mark.parametrize("is_joined", [True, False])
def test_lines_that_are_apart_may_pass_the_same_mileage(tmp_path, is_joined):
    crossing = X.replace("pos=", 'absPos="7000" pos=')
    one = track("A", crossing, end='<connection id="a" ref="b"/>' * is_joined)
    other = track("B", crossing.replace('"X"', '"Y"'), end='<connection id="b" ref="a"/>' * is_joined)
    assert len(lcx.load(two(tmp_path, one, other.replace("6000", "3500"))).crossings) == 2 - is_joined


@pytest.mark.parametrize(("times", "is_checked"), [("", False), ("<validityTime/>", True)])
def test_a_state_takes_its_value_and_its_times_from_its_group(tmp_path, times, is_checked):
    states = f'<infrastructureState value="closed"><elementState refersToElement="X"/>{times}</infrastructureState>'
    crossing = f'<levelCrossingIS id="X">{spot(500)}</levelCrossingIS>'
    layout = lcx.load(three(tmp_path, S1 + crossing, states=states))
    assert ("X" in layout.crossings, "at times" in notes(layout)) == (is_checked, is_checked)


def test_what_is_placed_by_an_area_is_read_or_noted(tmp_path):
    area = '<areaLocation><associatedNetElement netElementRef="n" posBegin="100" posEnd="110"/></areaLocation>'
    elements = f"""<speedSection id="v" maxSpeed="80">{area}</speedSection>
        <levelCrossingIS id="X">{area}</levelCrossingIS><speedSection id="w" maxSpeed="90">{spot(9)}</speedSection>"""
    curve = f'<geometry><all><gradientCurve id="g" gradient="5">{area}</gradientCurve></all></geometry>'
    layout = lcx.load(three(tmp_path, elements, states=curve))
    assert [(row.span, str(row.speed)) for row in layout.rows(SpeedRow)] == [((100, 110), "80 km/h")] * 2
    assert layout.crossings["X"].lines[0].at == 105
    assert "w: This speed was not read" in notes(layout)
    assert "g: This gradient curve was not read" in notes(layout)


@pytest.mark.parametrize("rows", ["XD,AHBC", "XU,AHBC\nXD,AHBC"])
def test_facts_may_name_any_part_of_a_crossing(tmp_path, rows):
    (tmp_path / "Crossings.csv").write_text(f"id,type\n{rows}\n")
    path = double_track(tmp_path, *['name="Mill Lane" absPos="7000"'] * 2)
    (crossing,) = lcx.load(path, tmp_path / "Crossings.csv").crossings.values()
    assert (len(crossing.lines), str(crossing.designation)) == (2, "AHBC")


def test_only_what_is_read_counts_towards_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "RAILML_ITEMS", 50)
    path = three(tmp_path, S1 + '<balise id="b"/>' * 99, beside=f"<timetable>{'<train/>' * 99}</timetable>")
    assert "99 balise and 1 timetable" in notes(lcx.load(path))
    assert "too many elements" in refusal(three(tmp_path, S1 * 99))
