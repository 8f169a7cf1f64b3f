"""Parts 3, 5, 6 and 7: the control system, its power and its renewal."""

from dataclasses import replace

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, at_most
from compliance.subjects.crossings.site import CrossingSite
from layouts.units import EPSILON, Q, show
from rules.as_7658 import review, rule
from rules.as_7658.reviews import ASKED_IF_BLANK, review_once
from rules.au.types import AU_ACTIVE, AU_TYPES
from rules.common.reviews import ask_if_all_blank

LONGEST_UNASSESSED = Q("15 year")


@rule(
    "5.15",
    "The backup supply outlasts the call-out",
    scope=AU_ACTIVE,
    reading=f"The clause asks for more than the call-out time, so an equal time fails. {ASKED_IF_BLANK}",
)
def backup(site: CrossingSite) -> Verdict:
    """A backup supply keeps the crossing working normally for longer than maintenance staff take to reach it."""
    crossing, what = site.crossing, f"the backup time at {site.title}"

    question = f"Is {what} longer than maintenance staff take to get there?"
    if asked := ask_if_all_blank(crossing, question, "backup_time", "callout_time"):
        return asked
    verdict = at_least(crossing.backup_time, crossing.callout_time, what)
    if abs(verdict.margin) > EPSILON:
        return verdict
    message = f"The backup at {site.title} lasts {show(crossing.backup_time)}, no longer than the call-out."
    return replace(verdict, status=Status.FAIL, message=message)


@rule("7.4", "Renewal is considered every 15 years", scope=AU_TYPES, guidance=True, reading=ASKED_IF_BLANK)
def renewal(site: CrossingSite) -> Verdict:
    """No more than 15 years should pass between assessments of a crossing for renewal."""
    what = f"the time between assessments of {site.title} for renewal"
    asked = ask_if_all_blank(site.crossing, f"Is {what} 15 years or less?", "renewal_interval")
    return asked or at_most(site.crossing.renewal_interval, LONGEST_UNASSESSED, what)


@review("5.2.9", "Signs for a second train suit the site", scope=AU_ACTIVE)
def another_train_signs(site: CrossingSite) -> Verdict | None:
    """A crossing of several tracks may have signs for a second train. They suit its supply and are rated IP65."""
    question = f"Do any signs for a second train at {site.title} suit its supply, and are they rated IP65?"
    return ask(question) if len(site.crossing.lines) > 1 else None


review_once(
    "3.2",
    "Safety is designed in",
    AU_TYPES,
    "The design deals with the risks of building, testing, working and maintaining the crossing. An active crossing "
    "uses standard circuits or software, so that it is safe so far as is reasonably practicable.",
    "Does the design deal with the risks of building, working and maintaining each crossing?",
)
review_once(
    "5.1.1",
    "Active crossings fail safe, and show it",
    AU_ACTIVE,
    "An active crossing is designed and tested to AS 7717, and is reliable in its surroundings. One fault is unlikely "
    "to cut the warning short; a fault is evident, is reported, and leaves it safe. Its road devices meet AS 1742.7.",
    "Is each active crossing designed to fail safe, and to make its faults known?",
)
review_once(
    "5.2.1",
    "Trains start the warning, and staff can too",
    AU_ACTIVE,
    "Approaching trains work the lights, barriers or sound in the order of Appendix C, and authorised people can "
    "work them by hand.",
    "Can authorised staff work each active crossing by hand?",
)
review_once(
    "5.5",
    "Faults are logged and reported",
    AU_ACTIVE,
    "So far as is reasonably practicable, an active crossing logs events and at once alerts a named control point.",
    "Does each active crossing log its events and report its faults to a control point?",
)
review_once(
    "5.8",
    "Local controls are at hand and marked",
    AU_ACTIVE,
    "Emergency and manual controls, which an active crossing should have, are clearly marked and on or near its "
    "equipment housing.",
    "Are the emergency and manual controls marked, and by the equipment housing?",
)
review_once(
    "5.8.1",
    "Emergency controls isolate each device",
    AU_ACTIVE,
    "Emergency controls take lights, booms or gates out of normal working one by one, as the network rules say.",
    "Do the emergency controls isolate each device as the network rules require?",
)
review_once(
    "5.8.2",
    "Manual controls start the normal sequence",
    AU_ACTIVE,
    "A manual control, for sidings and other places where detection does not suit, starts the usual sequence.",
    "Does each manual control start the crossing's normal sequence?",
)
review_once(
    "5.10",
    "Crossings are immune to traction current",
    AU_ACTIVE,
    "On an electrified line, neither normal traction current nor its transients make a crossing less safe.",
    "Is the line unelectrified, or the crossing equipment immune to its traction system?",
)
review_once(
    "5.14.3",
    "A lost data link is not read as a state",
    AU_ACTIVE,
    "Between the card files of a computer-based control, a null state is actively confirmed, and is never merely what "
    "a failed subsystem leaves behind.",
    "Does any computer-based control confirm its null states?",
)
review_once(
    "5.15/supply",
    "The supply has no break",
    AU_ACTIVE,
    "Power comes from the railway, a utility or an off-grid source, and a backup takes over without a break.",
    "Does each active crossing have a backup supply that takes over without a break?",
)
review_once(
    "6.3.3",
    "Active crossings have emergency switches",
    AU_ACTIVE,
    "Emergency switches let the crossing be worked in an emergency, as the railway's procedures say.",
    "Does each active crossing have its emergency switches?",
)
review_once(
    "6.6/sign",
    "A sign says how to report a fault",
    AU_ACTIVE,
    "An active crossing has a sign that lets road users report a fault.",
    "Does each active crossing have a sign that says how to report a fault?",
)
