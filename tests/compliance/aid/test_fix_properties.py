"""A sound design on a random line is spoilt, so a cure is known to exist. `fix` must find one in a single step."""

import random
from dataclasses import replace

import pytest

from compliance.aid.asset_line import AssetLine
from compliance.aid.design import design
from compliance.checking import check
from compliance.fix import fix
from compliance.subjects.survey import Survey
from layouts.model import Asset
from layouts.units import mph
from layouts.values.speeds import Speed
from tests.random_layouts import random_plan, signalled_plan


def unmet(result):
    return {(f.rule, f.subject) for f in result.findings if f.status in ("fail", "no-data") or f.review == "shortfall"}


def fails(result):
    """The random layouts have no telephones, and no place supplies one."""
    return [(f.rule, f.subject, f.message) for f in result.findings if f.status == "fail" and f.missing != "telephone"]


def with_assets(layout, assets):
    return replace(layout, tables=layout.tables | {Asset: assets})


def assert_cured(sound, spoilt):
    fixed = fix(spoilt)
    assert fails(fixed.before)
    assert not fails(fixed.after), [each.reason for each in fixed.uncured]
    assert unmet(fixed.after) <= unmet(check(sound, remedies=False)) | unmet(fixed.before)
    assert spoilt.assets.keys() <= fixed.after.layout.assets.keys()
    assert not [each for each in fixed.rows if each.old and each.old.fixed and "position" in each.columns]
    return fixed


def crowded_signals(seed):
    """A sound line, the same with its signals squeezed together, and how far they were moved in all."""
    for attempt in range(100):
        dice = random.Random(f"{seed}/{attempt}")
        sound_places = [6000]
        while len(sound_places) < 6:
            sound_places.append(sound_places[-1] + dice.randint(1150, 1500))
        anchor, squeeze = dice.choice(sound_places), dice.uniform(0.3, 0.9)
        places = [
            round(anchor + (at - anchor) * squeeze) + dice.randint(-99, 99) * (at != anchor) for at in sound_places
        ]
        fixed = dice.choice([None, sound_places.index(anchor)])
        sound, spoilt = (signalled_plan(f"{seed}/{attempt}", each, fixed).load() for each in (sound_places, places))
        if not fails(check(sound, remedies=False)) and fails(check(spoilt, remedies=False)):
            return sound, spoilt, sum(abs(one - other) for one, other in zip(sound_places, places, strict=True))
    raise AssertionError("No attempt gave a sound line that crowding spoils.")


@pytest.mark.parametrize("seed", range(8))
def test_crowded_signals_are_spaced_out_with_no_more_movement_than_is_known_to_do(seed):
    sound, spoilt, known = crowded_signals(seed)
    moved = {each.new.id: each.moved for each in assert_cured(sound, spoilt).rows}
    signals = {name: distance for name, distance in moved.items() if name.startswith("S")}
    assert sum(map(abs, signals.values())) <= known
    for name, distance in signals.items():
        assert moved[f"A{name}"] == pytest.approx(distance)


def misplaced_boards(seed):
    """A designed approach, and the same with most of its assets moved and perhaps its speed raised."""
    for attempt in range(100):
        dice = random.Random(f"{seed}/{attempt}")
        sound = design(random_plan(seed, ("ABCL", "AHBC", "ABCL", "STAFF")[seed % 4], bare=True).load(), "LC1").layout
        network, assets = Survey(sound).network, []
        for asset in sound.rows(Asset):
            line, choice = AssetLine(network, asset), dice.random()
            furthest = 20 if asset.kind == "dci" else 120
            if choice < 0.15:
                asset = asset.changed({"fixed": True})
            elif choice < 0.8 and asset.kind != "aws":
                track, at, sign = line.spot(dice.uniform(-furthest, 0 if asset.kind == "dci" else furthest))
                asset = line.placed((track, round(at), sign))
            if "speed" in asset.values and dice.random() < 0.3:
                asset = asset.changed({"speed": Speed(mph(60.0))})
            assets.append(asset)
        # An AWS that is fixed would hold its board where it is.
        spoilt = with_assets(sound, [each.changed({"fixed": False}) if each.kind == "aws" else each for each in assets])
        if set(fails(check(spoilt, remedies=False))) - set(fails(check(sound, remedies=False))):
            return sound, spoilt
    raise AssertionError("No attempt spoilt the design.")


@pytest.mark.parametrize("seed", range(8))
def test_misplaced_boards_are_put_right(seed):
    assert_cured(*misplaced_boards(seed))
