import pytest

import lcx
from layouts.model.kinds import Kind
from layouts.model.track import GradientRow, SpeedRow
from tests.maps import moves, notes, refusal

TWO = """<railml xmlns="http://www.railml.org/schemas/2013"><infrastructure><tracks>
<track id="A" mainDir="none"><trackTopology>
  <trackBegin id="a0" pos="0"><bufferStop id="B1"/></trackBegin><trackEnd id="a1" pos="2000"/>
  <connections><switch id="P1" pos="1200"><connection id="c1" ref="c2" orientation="incoming" maxSpeed="40"/></switch>
  </connections></trackTopology>
  <trackElements>
    <speedChanges><speedChange id="v1" pos="0" dir="up" vMax="100"/><speedChange id="v2" pos="800" dir="up" vMax="60"/>
      <speedChange id="v3" pos="1500" dir="down" vMax="80"/></speedChanges>
    <gradientChanges><gradientChange id="g1" pos="0" slope="5"/><gradientChange id="g2" pos="700" slope="-10"/>
    </gradientChanges>
    <levelCrossings><levelCrossing id="LC1" name="Mill Lane" pos="900"/></levelCrossings>
    <tunnels><tunnel id="t" pos="5"/></tunnels></trackElements>
  <ocsElements><signals><signal id="S1" pos="500" dir="down" type="combined"/></signals></ocsElements></track>
<track id="B" type="sidingTrack"><trackTopology><trackBegin id="b0" pos="0"/>
  <trackEnd id="b1" pos="300"><connection id="c2" ref="c1"/></trackEnd></trackTopology></track>
</tracks></infrastructure></railml>"""

THREE = """<railML xmlns="https://www.railml.org/schemas/3.2"><infrastructure><topology>
<netElements><netElement id="a" length="1000"/><netElement id="b" length="500"/><netElement id="c" length="200"/>
</netElements><netRelations>
<netRelation id="ab" positionOnA="1" positionOnB="1" navigability="Both"><elementA ref="a"/><elementB ref="b"/>
</netRelation>
<netRelation id="ac" positionOnA="1" positionOnB="0" navigability="Both"><elementA ref="a"/><elementB ref="c"/>
</netRelation>
<netRelation id="bc" positionOnA="1" positionOnB="0" navigability="None"><elementA ref="b"/><elementB ref="c"/>
</netRelation></netRelations></topology>
<geometry><gradientCurves><gradientCurve id="g" curveType="straight" gradient="4">
  <linearLocation><associatedNetElement netElementRef="b"/></linearLocation></gradientCurve></gradientCurves></geometry>
<functionalInfrastructure>
<tracks><track id="T" mainDirection="both"><linearLocation><associatedNetElement netElementRef="a"/>
  <associatedNetElement netElementRef="b" keepsOrientation="false"/></linearLocation></track></tracks>
<switchesIS><switchIS id="P1"><leftBranch netRelationRef="ac" branchingSpeed="40"/></switchIS></switchesIS>
<signalsIS><signalIS id="S1"><spotLocation netElementRef="b" pos="100" applicationDirection="normal"/>
  <isTrainMovementSignal type="distant"/></signalIS></signalsIS>
<levelCrossingsIS><levelCrossingIS id="LC1"><spotLocation netElementRef="a" intrinsicCoord="0.25"/></levelCrossingIS>
</levelCrossingsIS>
<speeds><speedSection id="v1" maxSpeed="80"><linearLocation applicationDirection="normal">
  <associatedNetElement netElementRef="a"/></linearLocation></speedSection>
<speedSection id="v2" maxSpeed="100"><linearLocation applicationDirection="normal">
  <associatedNetElement netElementRef="a" posBegin="600" posEnd="1000"/></linearLocation></speedSection></speeds>
<borders><border id="x"/></borders></functionalInfrastructure></infrastructure></railML>"""


def saved(folder, text):
    (folder / "in.xml").write_text(text, "utf-8")
    return folder / "in.xml"


def speeds(layout):
    return [(row.span, row.direction, str(row.speed)) for row in layout.rows(SpeedRow)]


def gradients(layout):
    return {row.span: row.gradient for row in layout.rows(GradientRow)}


def test_railml_2(tmp_path):
    layout = lcx.load(saved(tmp_path, TWO))
    assert moves(layout) == {(("A", 1200, -1), ("B", 300, -1))}
    assert str(layout.connections["P1"].speed) == "40 km/h"
    assert speeds(layout) == [
        ((0, 800), "increasing", "100 km/h"),
        ((800, 2000), "increasing", "60 km/h"),
        ((0, 1500), "decreasing", "80 km/h"),
    ]
    assert gradients(layout) == {(0, 700): 0.005, (700, 2000): -0.01}
    signal, crossing = layout.assets["S1"], layout.crossings["LC1"]
    assert (signal.kind, signal.at, signal.direction) == (Kind.MAIN, 500, "decreasing")
    assert (crossing.name, str(crossing.designation), layout.tracks["B"].use) == ("Mill Lane", "unknown", "siding")
    assert notes(layout) == "in.xml: These elements were not understood, and were not read: 1 tunnel."


def test_a_signal_that_was_not_read_makes_absence_prove_nothing(tmp_path):
    assert Kind.MAIN not in lcx.load(saved(tmp_path, TWO)).project.not_recorded
    layout = lcx.load(saved(tmp_path, TWO.replace("</signals>", '<signal id="S2" pos="9" dir="up"/></signals>')))
    assert Kind.MAIN in layout.project.not_recorded
    assert "in.xml:S2: This signal was not read" in notes(layout)


@pytest.mark.parametrize(("kind", "count"), [("simpleCrossing", 1), ("doubleSwitchCrossing", 3)])
def test_a_diamond_joins_its_other_line(tmp_path, kind, count):
    diamond = f"""<crossing id="X" pos="1200" type="{kind}"><connection id="c1" ref="c2" orientation="incoming"/>
        <connection id="c3" ref="c4" orientation="outgoing"/></crossing>"""
    beyond = """<track id="C"><trackTopology><trackBegin id="d" pos="0"><connection id="c4" ref="c3"/></trackBegin>
        <trackEnd id="e" pos="50"/></trackTopology></track></tracks>"""
    text = TWO.replace(TWO[TWO.index("<switch") : TWO.index("</switch>") + 9], diamond).replace("</tracks>", beyond)
    found = moves(lcx.load(saved(tmp_path, text)))
    assert (("B", 300, 1), ("C", 0, 1)) in found
    assert len(found) == count


def test_railml_3(tmp_path):
    layout = lcx.load(saved(tmp_path, THREE))
    assert {name: track.end.magnitude for name, track in layout.tracks.items()} == {"T": 1500, "c": 200}
    assert moves(layout) == {(("T", 1000, 1), ("c", 0, 1))}
    assert str(layout.connections["ac"].speed) == "40 km/h"
    signal = layout.assets["S1"]
    assert (signal.kind, signal.at, signal.direction) == (Kind.DISTANT, 1400, "decreasing")
    assert layout.crossings["LC1"].position.magnitude == 250
    assert speeds(layout) == [((0, 600), "increasing", "80 km/h"), ((600, 1000), "increasing", "80/100 km/h")]
    assert gradients(layout) == {(1000, 1500): -0.004}
    assert "1 border" in notes(layout)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('<!DOCTYPE r [<!ENTITY a "text">]><railml>&a;</railml>', "never expands or fetches"),
        ('<!DOCTYPE r [<!ENTITY a SYSTEM "other.xml">]><railml>&a;</railml>', "never expands or fetches"),
        ("<railml>\n<a></railml>", "in.xml:2: It is not valid XML"),
        ('<?xml version="1.0" encoding="runes"?><railml/>', "encoding"),
        ("<html/>", "It is not railML"),
        ("<a>" * 5000, "nested too deeply"),
        (TWO.replace('pos="500"', 'pos="NaN"'), "in.xml:S1: pos: 'NaN' is not a number"),
        (TWO.replace('pos="500"', 'pos="2500"'), "in.xml:S1: position: 2500 m is off track A"),
        (TWO.replace('ref="c2"', 'ref="c9"'), "in.xml:c1: It refers to the connection 'c9'"),
        (THREE.replace(' length="200"', ""), "in.xml:c: This netElement has no length"),
        (THREE.replace('netElementRef="b" pos', 'netElementRef="z" pos'), "in.xml:S1: It refers to the netElement 'z'"),
        (THREE.replace('pos="100"', 'pos="600"'), "in.xml:S1: It lies 600 m along b"),
    ],
    ids=range(12),
)
def test_bad_files(tmp_path, text, says):
    assert says in refusal(saved(tmp_path, text))


def test_a_crossings_extent_along_the_track_is_its_width(tmp_path):
    extent = '<linearLocation><associatedNetElement netElementRef="a" posBegin="244" posEnd="256"/></linearLocation>'
    two = TWO.replace('pos="900"', 'pos="900" length="12"')
    for text in (two, THREE.replace("</levelCrossingIS>", f"{extent}</levelCrossingIS>")):
        assert lcx.load(saved(tmp_path, text)).crossings["LC1"].road_width.magnitude == 12


@pytest.mark.parametrize(
    ("place", "says"),
    [
        ('><linearCoordinateBegin measure="600" positioningSystemRef="x"/></associatedNetElement>', "no mileage"),
        (' posBegin="600" posEnd="1300"/>', "It lies 1300 m along a, which is 1000 m long"),
    ],
)
def test_a_speed_that_cannot_be_placed_is_not_spread_further(tmp_path, place, says):
    assert says in refusal(saved(tmp_path, THREE.replace(' posBegin="600" posEnd="1000"/>', place)))
