"""The equipment and the signals that the signaller's instructions rely on."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.verdicts import Verdict, ask
from compliance.subjects.crossings.equipment import provided
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.timing import furthest_run_in
from layouts.model import Kind
from layouts.values.crossing_types import family
from rules.common.rule_book import ABCL, AHBC, FULL_BARRIERS, has_keeper
from rules.gb.columns import NormalPosition
from rules.gb.types import USER_WORKED
from rules.ris_0792.stop_signals import FURTHEST_SIGNAL, LONGEST_RUN
from rules.ts9 import review, rule
from rules.tw8.equipment import ahbc_equipment, red_green_controls

# The two modules describe these in the same terms, so one check serves both.
rule("1.1", "An AHBC has its controls and telephones", scope=AHBC, see="GERT8000-TW8 3.1")(ahbc_equipment)
rule("4.1", "Trains work the red and green lights", scope=USER_WORKED, see="GERT8000-TW8 7.1")(red_green_controls)


@rule(
    "1.3.1",
    "Signals can protect an AHBC for a slow user",
    scope=AHBC,
    reading="We check that they exist. One could stand 10 minutes' running away, so a shorter drawing is no-data.",
)
def ahbc_protected(approach: Approach) -> Iterator[Verdict]:
    """Before animals or a large, low or slow vehicle cross, the signaller holds the protecting signals at danger."""
    if not approach.wrong_direction:
        protection = approach.protection
        yield from protection.provided()
        for gap in protection.gaps:
            yield protection.missing(gap, partial(furthest_run_in, LONGEST_RUN, approach, gap.path))


@rule("2.1.2", "An ABCL has a telephone", scope=ABCL, see="GERT8000-TW8 4.1")
def abcl_telephone(site: CrossingSite) -> Verdict:
    """Besides its half barriers and road signals, an ABCL has a telephone to the box. An AOCL may have one."""
    return provided(site, Kind.TELEPHONE)


@rule(
    "3.2",
    "Signals protect a crossing with full barriers",
    scope=FULL_BARRIERS,
    reading="We check that they exist. MCB-OD is newer than the module, and we treat it as a full barrier type.",
)
def barriers_protected(approach: Approach) -> Iterator[Verdict]:
    """The signaller clears the protecting signals only once the barriers are down and the crossing is seen clear.

    A crossing that a keeper works comes under section 6, which allows for one with no signals.
    """
    if not approach.wrong_direction and not has_keeper(approach.crossing):
        yield from approach.protection.verdicts(FURTHEST_SIGNAL)


@review(
    "5.1.2/gates",
    "A signaller's gates rest open to the road only by authority",
    scope=family("MCG"),
    see="5.1.1",
    reading="It is asked only where normal_position shows the road open, and no keeper works the gates.",
)
def gates_open_by_authority(site: CrossingSite) -> Verdict | None:
    """Gates that a signaller works are normally closed to the road, unless the box's instructions allow otherwise."""
    crossing = site.crossing
    if not crossing.states("normal_position") or has_keeper(crossing):
        return None
    if crossing.normal_position in (NormalPosition.ACROSS_ROAD, NormalPosition.LOWERED):
        return None
    return ask(f"Do the Signal Box Special Instructions allow the gates at {site.title} to rest open to the road?")
