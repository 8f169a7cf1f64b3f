"""Barriers that trains lower at a controlled crossing."""

from collections.abc import Iterator

from compliance.engine.bounds import high, less, settle
from compliance.engine.verdicts import Verdict, at_least, no_data
from compliance.subjects.crossings.closing import first_cautions, lead_time, time_until_read
from compliance.subjects.crossings.coverage import same_way_in
from compliance.subjects.crossings.placements import ProtectingSignal
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.timing import StoppingStrikeIn, StrikeIn
from layouts.model import Asset, Kind
from layouts.trace import Lack, Unknown
from layouts.track.path import Path
from layouts.units import Quantity
from layouts.unknown_figures import may_be_unknown
from rules.gb_practice import rule
from rules.gb_practice.sequence import CONTROLLED_BARRIERS, LOWERING_TIMES, all_barriers_down


@rule(
    "auto-lower",
    "The barriers are down before the driver sees a caution",
    scope=CONTROLLED_BARRIERS,
    guidance=True,
    reading="The sum is ours. It is checked only where boom_delay, boom_descent or exit_boom_delay is filled, "
    "and the strike-in must name the crossing in its serves.",
)
def auto_lower(approach: Approach) -> Iterator[Verdict]:
    """Where trains lower the barriers, they are down by the time that the fastest train's driver can read the first
    caution for the protecting signal. Otherwise the train is slowed, and the road stays closed for longer."""
    site, crossing = approach.site, approach.crossing
    strike_ins = [*StrikeIn.on(approach), *StoppingStrikeIn.on(approach)]
    may_apply = strike_ins or crossing.states("auto_lower")
    if not (may_apply and any(map(crossing.states, LOWERING_TIMES)) and crossing.auto_lower):
        return
    if not strike_ins and not approach.wrong_direction:
        todo = f"Add the strike-in that lowers the barriers for {approach.title}, with {site.id} in its serves."
        yield no_data(Lack("Assets: strike-ins", todo, crossing.cell("auto_lower")))
    for strike_in in strike_ins:
        signals = [each for each in ProtectingSignal.on(approach) if each.asset.kind is not Kind.SHUNT]
        on_its_way = [signal for signal in signals if same_way_in(signal.path, strike_in.path)]
        for signal in on_its_way:
            for verdict in down_in_time(strike_in, signal):
                yield strike_in.named(verdict.involving(signal.id).over(strike_in.path))
        if not on_its_way:
            todo = f"Add the signal that protects {site.id} from trains that pass {strike_in.id}."
            yield strike_in.named(no_data(Lack("Assets: signals", todo, strike_in.asset.cell("position"))))


def down_in_time(strike_in: StrikeIn, signal: ProtectingSignal) -> Iterator[Verdict]:
    site = strike_in.site
    cautions = first_cautions(signal, strike_in)
    for caution, path in cautions:
        what = f"the time from {strike_in.id} starting {site.title} until a driver can read {caution.title}"
        yield at_least(time_to_lower(strike_in, caution, path), all_barriers_down(site), what).involving(caution.id)
    if not cautions:
        what = f"the time from {strike_in.id} starting {site.title} until a driver can read a caution for {signal.id}"
        yield at_least(time_to_undrawn_caution(strike_in, signal), all_barriers_down(site), what)


@may_be_unknown
def time_to_lower(strike_in: StrikeIn, caution: Asset, path: Path) -> Quantity:
    return less(time_until_read(strike_in, caution, path), strike_in.crossing.response_time)


@may_be_unknown
def time_to_undrawn_caution(strike_in: StrikeIn, signal: ProtectingSignal) -> Quantity:
    """It is unknown, but less than the time to the signal itself."""
    lack = Lack("Assets: signals", f"Add the first caution for {signal.id}.", signal.asset.cell("position"))
    raise Unknown(lack, high=high(settle(lead_time(strike_in, signal.path))))
