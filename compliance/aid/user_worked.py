"""What a design does differently at a crossing whose users decide for themselves when to cross."""

from compliance.aid.trials import TrialRunner
from compliance.engine.findings import Remedy
from compliance.subjects.reach import needs
from layouts.country import Types
from layouts.model import Crossing, Kind
from layouts.model.crossing import Lights
from layouts.schema import all_types


def _public_types(crossing: Crossing) -> Types:
    """The types that trains work only if they have lights, less those for staff."""
    types = frozenset(each for need in needs(Kind.STRIKE_IN, crossing.designation.types) for each in need.with_lights)
    return types - all_types(lambda country: country.staff_only)


def relies_on_views(crossing: Crossing) -> bool:
    """Whether it has no lights, so that whistle boards are all that a design can give it."""
    return crossing.values.get("lights") is Lights.NONE and crossing.designation.types <= _public_types(crossing)


def for_walkers(runner: TrialRunner, crossing: Crossing) -> tuple[TrialRunner, list[Remedy]]:
    """With `no` under a footpath's blank `vehicles`. It is written into the design, as a check assumes nothing."""
    footpaths = _public_types(crossing) & all_types(lambda country: country.paths - country.open_to_animals)
    if crossing.states("vehicles") or not crossing.designation.types <= footpaths:
        return runner, []
    text = f"Write no under vehicles for {crossing.id}: a footpath is designed for walkers."
    change = Remedy(crossing.id, "vehicles", "no", {}, text)
    return runner.trial(crossing, crossing.changed({"vehicles": False})), [change]
