"""The boards and distants that warn a driver of a crossing: the braking from them, and their AWS."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from compliance.braking import Braking
from compliance.crossings.placements import Placement, WarningBoard
from compliance.crossings.provision import Provision, Sighted
from compliance.crossings.serving import NAMED_REACH, NEAR, REACH, kinds_placed
from compliance.crossings.site import Approach
from compliance.crossings.timing import WRONG_DIRECTION_SPEED
from compliance.status import Status
from compliance.verdicts import Verdict, passed
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, Kind
from layouts.trace import Unknown, work
from layouts.track.graph import Spot
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Ending, search
from layouts.units import EPSILON, Quantity, metres, show, si
from layouts.values.speeds import Speed
from layouts.words import capitalised

# A warning board could properly stand this many times MSBD out: the top of the range in RIS-0703-CCS G 2.7.3.9.
_FURTHEST_WARNING = 1.5
_TAKE_AWS = CAUTIONS | {Kind.MAIN, Kind.WARNING_BOARD}


def approach_speed(approach: Approach, spot: Spot) -> Speed:
    """The permissible speed at a spot, which is 50 mph at most in the wrong direction."""
    if not approach.wrong_direction:
        return approach.network.speed_at(spot)
    work(f"Wrong-direction moves run at {show(WRONG_DIRECTION_SPEED)} at most")
    try:
        speed = approach.network.speed_at(spot)
    except Unknown:
        return Speed(WRONG_DIRECTION_SPEED)
    return Speed(*(min(figure, WRONG_DIRECTION_SPEED, key=si) for figure in speed.figures))


def braking(approach: Approach) -> Braking:
    return approach.site.survey.shared(Braking)


def stopping_over(approach: Approach, run: Path) -> Quantity:
    """MSBD for a train that brakes from the start of the run."""
    return braking(approach).stopping(approach_speed(approach, run.start), run)


def warning_board_gaps(approach: Approach) -> Iterator[Verdict]:
    """A verdict on each line that has no warning board."""
    provision = approach.find(Kind.WARNING_BOARD)
    for gap in provision.gaps:

        def room(path: Path = gap.path) -> Quantity:
            return metres(_FURTHEST_WARNING * si(stopping_over(approach, path)))

        yield provision.missing(gap, room)


class Caution(Placement):
    """A warning board of the crossing, or a distant within the same reach of it."""

    @classmethod
    def sighted(cls, approach: Approach) -> list[Sighted]:
        found = [Sighted(board.asset, board.path, board.doubt) for board in WarningBoard.on(approach)]
        if CAUTIONS.isdisjoint(approach.site.survey.shared(kinds_placed)):
            return found
        seen: set[str] = set()

        def wanted(mark: Mark) -> bool:
            return mark.kind in CAUTIONS and mark.id not in seen

        waiting: list[Path | None] = [None]
        for onward in waiting:
            reach = REACH[Kind.WARNING_BOARD] - (onward.length if onward else 0.0)
            origin = onward.start if onward else approach.spot
            for mark, part in search(approach.network, origin, wanted, ahead=False, reach=reach).hits:
                if isinstance(mark, Asset) and mark.id not in seen:
                    seen.add(mark.id)
                    waiting.append(path := part + onward if onward else part)
                    if _bears_on(mark, approach):
                        found.append(Sighted(mark, path))
        return found

    def aws(self) -> Iterator[Verdict]:
        """A verdict for each path to it."""
        serving = self.site.survey.serving(self.id)
        named = {asset for asset in serving if asset.kind is Kind.AWS}

        def wanted(mark: Mark) -> bool:
            if not isinstance(mark, Asset) or mark.kind is not Kind.AWS:
                return False
            return mark in named or not mark.serves or self.site.id in mark.serves

        network, start = self.approach.network, self.path.start
        hits, ends = search(network, start, wanted, ahead=False, reach=NEAR)
        if named and (not hits or any(mark not in named for mark, _ in hits)):
            further = search(network, start, lambda mark: mark in named, ahead=False, reach=NAMED_REACH)
            hits, ends = further if further.hits else (hits, ends)
        for mark, path in hits:
            # One with a blank `serves` belongs to the first signal or board that a train comes to.
            taken = any(EPSILON < at < path.length - EPSILON for at, _ in path.assets(_TAKE_AWS))
            if isinstance(mark, Asset) and (mark.serves or not taken):
                message = f"{capitalised(self.asset.title)} has {mark.title}, {show(path.distance)} before it."
                yield passed(message).involving(mark.id).at(mark.cell("position")).over(path)
            else:
                ends.append(End(Ending.REACH, path))
        for end in ends:
            yield self._without_aws(end)

    def _without_aws(self, end: End) -> Verdict:
        lacking = Provision(self.approach, (Kind.AWS,), [], [])
        verdict = lacking.missing(end._replace(path=end.path + self.path), metres(si(self.distance) + NEAR))
        if verdict.status is Status.FAIL:
            verdict.message = f"{capitalised(self.asset.title)}, before {self.site.title}, has no AWS."
        return replace(verdict, about=(), involves=verdict.about, path=end.path)


def _bears_on(distant: Asset, approach: Approach) -> bool:
    """Not if it names only other crossings."""
    crossings = approach.site.survey.layout.crossings
    return not distant.serves or any(each == approach.site.id or each not in crossings for each in distant.serves)
