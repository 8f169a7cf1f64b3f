"""The Assets table: signals, signs and equipment."""

from functools import cached_property

from layouts.model.facts.junctions import JunctionAssetFacts
from layouts.model.facts.operation import OperationAssetFacts
from layouts.model.facts.spacing import SpacingAssetFacts
from layouts.model.kinds import KIND
from layouts.model.record import Column
from layouts.model.works import works_column
from layouts.units import seconds
from layouts.values.directions import DIRECTION
from layouts.values.measures import LENGTH, TIME
from layouts.values.positions import POSITION
from layouts.values.simple import IDS, TEXT, YES_NO, Choice
from layouts.values.speeds import SPEED

_PLACE = frozenset({"track", "position"})


class Asset(OperationAssetFacts, SpacingAssetFacts, JunctionAssetFacts):
    """Signals, signs and equipment. They may also be split over sheets with those three names."""

    table = "Assets"
    labels = frozenset({"id", "works", "fixed"})

    id = Column(TEXT, "Its id.", required=True, fact=False)
    kind = Column(KIND, "What it is.", required=True, fact=False)
    track = Column(TEXT, "Its track. Lineside equipment that has `serves` needs none.", fact=False, refers=("Tracks",))
    position = Column(POSITION, "Where it stands.", fact=False)
    direction = Column(DIRECTION, "The trains that it applies to. It may be blank on a one-way track.", fact=False)
    serves = Column(
        IDS,
        "The crossings, signals or points that it serves, and no others. "
        "If blank, it serves the first thing ahead that needs this kind of asset.",
        default=(),
        fact=False,
        refers=("Crossings", "Assets", "Connections"),
    )
    speed = Column(
        SPEED,
        "The figure on a board, or both figures, top first. On a miniature board, a blank is the speed board's.",
        setting=True,
    )
    aspects = Column(Choice("number of aspects", (2, 3, 4)), "A main signal's aspects. 2 is red and green.")
    readable_distance = Column(LENGTH, "How far off a driver can read it.")
    regulation_delay = Column(
        TIME,
        "How long a signal is held at red after the crossing's warning starts.",
        default=seconds(0.0),
        setting=True,
    )
    first_caution = Column(
        IDS, "The signal that gives this one's first caution, on each approach.", default=(), refers=("Assets",)
    )
    side = Column(TEXT, "The side of the railway on which it stands.")
    fixed = Column(YES_NO, "If yes, no remedy, fix or design moves it.", default=False, fact=False)
    works = works_column()

    @property
    def placed(self) -> bool:
        """Whether it stands on a track."""
        return self.values.keys() >= _PLACE

    @property
    def at(self) -> float:
        """Its position in metres."""
        return self.position.magnitude  # type: ignore[no-any-return]

    @cached_property
    def title(self) -> str:
        """As in `speed board SB1`. An id such as `DCI42` says its kind already."""
        noun = self.kind.noun
        return self.id if noun.isupper() and noun in self.id else f"{noun} {self.id}"
