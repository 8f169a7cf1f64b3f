"""The clauses on what the interlocking shows. Each is asked once, of a scheme that needs it."""

from layouts.model.kinds import Kind
from layouts.model.route import FLASHING, RouteClass
from rules.ris_0703.scheme_reviews import has_any, review_once

review_once(
    "2.3.1.1",
    "A stop signal shows stop when there is no authority",
    has_any(Kind.MAIN, Kind.SHUNT),
    "With no movement authority beyond it, a stop signal shows its stop aspect. An approach-lit signal may be dark.",
    "Does every stop signal show stop whenever it gives no authority, unless it is approach lit and rightly dark?",
)
review_once(
    "2.3.2.1",
    "A stop signal has one kind of stop aspect",
    has_any(Kind.MAIN, Kind.SHUNT),
    "No stop signal can show more than one type of stop aspect.",
    "Is each stop signal able to show only one type of stop aspect?",
)
review_once(
    "2.4.1.1",
    "A shunt signal clears for a shunt move, and when preset",
    has_any(Kind.SHUNT),
    "An independent shunting signal shows its shunt aspect when it gives a shunt authority, and when it is preset.",
    "Does each shunt signal show the shunt aspect when its own route is set, and when it is preset?",
)
review_once(
    "2.4.2.1",
    "A shunt signal stands where its authority starts",
    has_any(Kind.SHUNT),
    "An independent shunting signal is placed at the point from which its shunt authority applies.",
    "Does each shunt signal stand at the place where the moves that it authorises begin?",
    rests_on="signals",
)
review_once(
    "2.4.4.1",
    "A preset shunt signal shows the shunt aspect",
    lambda scheme: scheme.preset_shunts,
    "While another signal's route presets it, an independent shunting signal shows the shunt aspect.",
    "Does each main route clear every shunt signal that it passes?",
)
review_once(
    "2.4.4.2",
    "A preset shunt signal returns to stop with its main signal",
    lambda scheme: scheme.preset_shunts,
    "If the authority is withdrawn before the train has passed the main signal, a preset shunt signal goes to stop.",
    "Does each preset shunt signal return to stop if the main route is cancelled before the train enters it?",
)
review_once(
    "2.5.1.1",
    "A main signal gives permissive and shunt moves a subsidiary aspect",
    lambda scheme: scheme.subsidiary_aspects,
    "A main stop signal gives a permissive or a shunt authority by its subsidiary proceed aspect.",
    "Does each main signal with a calling-on or shunt route show a subsidiary aspect for it?",
)
review_once(
    "2.5.2.1",
    "A banner stays ON for a subsidiary aspect",
    lambda scheme: (
        scheme.subsidiary_aspects and has_any(Kind.BANNER, Kind.SPLITTING_BANNER, Kind.BANNER_JUNCTION)(scheme)
    ),
    "A banner repeater shows ON while the signal that it repeats shows a subsidiary proceed aspect.",
    "Does each banner stay ON while its signal shows a subsidiary aspect?",
)
review_once(
    "2.6.1.1",
    "A PoSA route shows the PoSA aspect",
    lambda scheme: RouteClass.POSA in scheme.classes,
    "A stop signal shows the PoSA aspect when it gives a proceed on sight authority to the next stop signal, or to "
    "the end of the signalled line.",
    "Does each PoSA route show the PoSA aspect at its signal?",
)
review_once(
    "2.6.2.1",
    "Preset shunt signals clear for a PoSA route",
    lambda scheme: RouteClass.POSA in scheme.classes and scheme.preset_shunts,
    "When PoSA takes the place of a main aspect, each preset shunt signal in the section shows a shunt or PoSA aspect.",
    "Does each PoSA route clear the shunt signals that it passes, to a shunt or a PoSA aspect?",
)
review_once(
    "3.1.5.1",
    "A route always has the same indication",
    lambda scheme: scheme.route_indications,
    "For one type of authority along one line, a junction signal gives the same route indication every time.",
    "Does each route show the indication in Routes every time that it is set, whatever the train or the approach?",
)
review_once(
    "3.4.3.1",
    "A route indication waits for the aspect",
    lambda scheme: scheme.route_indications,
    "A junction signal lights the indication for a non-permissive route only once its main aspect is ready to clear.",
    "Is each main route's indication kept dark until the main aspect is ready to clear?",
)
review_once(
    "3.5.2.1",
    "A PRI lights only with the junction's aspects",
    has_any(Kind.PRI),
    "A PRI shows an arrow only while the junction aspect sequence is properly shown, and the junction signal shows "
    "the matching main aspect and junction indication.",
    "Does each PRI light only when the sequence, and the junction signal's aspect and indication, are proved alight?",
)
review_once(
    "3.5.2.3",
    "A dark PRI is followed by the aspects for a stop",
    has_any(Kind.PRI),
    "When a PRI may not show its arrow, the next signal shows the aspect that suits a stop at the junction signal.",
    "When a PRI may not light, does the next signal show the aspect for a stop at the junction signal?",
)
review_once(
    "3.9.4.1",
    "Co-acting heads flash together",
    lambda scheme: scheme.sequences.intersection(FLASHING),
    "A flashing aspect keeps in step across a signal's primary head and any co-acting head.",
    "Where a flashing signal has a co-acting head, do the two flash in step?",
)
